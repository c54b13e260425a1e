package device

import (
	"slices"
	"time"
)

// unfinishedLimit is how long a command may take to arrive, in addition to the time that its
// bytes need on the line.
const unfinishedLimit = 2 * time.Second

// unfinishedWatcher warns once about each command or frame that the host leaves unfinished. It
// only warns: the firmware keeps waiting for the rest, as the hardware does.
type unfinishedWatcher struct {
	timer    *Timer
	offset   int64 // of the command that is being watched
	since    time.Duration
	watching bool
	hostLeft bool // the host has left, but its last bytes have yet to be executed
}

// unfinishedAt returns the offset of the open frame or else of the unfinished command, if
// there is one.
func (d *Device) unfinishedAt() (offset int64, found bool) {
	if h, ok := d.firmware.(FrameHandler); ok {
		offset, _, found = h.UnfinishedFrame()
		if found {
			return offset, true
		}
	}
	if d.board.parser == nil {
		return 0, false
	}
	return d.board.parser.unfinishedAt()
}

// watchUnfinished starts or stops the timer. It is called after each chunk of the host's
// bytes.
func (d *Device) watchUnfinished() {
	w := &d.unfinished
	offset, found := d.unfinishedAt()
	switch {
	case !found:
		w.timer.Stop()
		w.watching = false
	case !w.watching || offset != w.offset:
		w.offset, w.since, w.watching = offset, d.board.now, true
		w.timer.Start(unfinishedLimit)
	}
	if w.hostLeft && d.InFlight() == 0 && d.board.Buffered() == 0 {
		w.hostLeft = false
		d.board.utf8.endRun(&d.board)
		if w.timer.running {
			d.warnUnfinished("its host has left")
		}
	}
}

func (d *Device) checkUnfinished() {
	w, b := &d.unfinished, &d.board
	due := w.since + unfinishedLimit + time.Duration(b.offset-w.offset)*b.port.CharTime()
	switch {
	case b.realTime()-b.now > unfinishedLimit/2: // the process was stalled, so the rest may be unread
		w.timer.Start(b.realTime() - b.now + unfinishedLimit)
	case b.now < due:
		w.timer.Start(due - b.now)
	default:
		d.warnUnfinished("it has not been finished within " + unfinishedLimit.String())
	}
}

func (d *Device) warnUnfinished(why string) {
	d.unfinished.timer.Stop()
	offset, found := d.unfinishedAt()
	if !found { // the firmware has dropped it meanwhile
		return
	}
	var description string
	if h, ok := d.firmware.(FrameHandler); ok {
		_, description, _ = h.UnfinishedFrame()
	}
	if description == "" {
		description = d.board.parser.describeUnfinished()
	}
	outcome := "whatever comes next is taken as part of it"
	if slices.ContainsFunc(d.board.timers, func(t *Timer) bool { return t.silence }) {
		outcome = "the panel drops it at its time-out"
	}
	d.board.warnAt(offset, Unfinished, "%s, and %s; %s", description, why, outcome)
}

// HostLeft tells the device that the host has closed the line. An unfinished command raises a
// warning, but is not dropped, since the hardware would not notice that the host has left.
func (d *Device) HostLeft() {
	d.unfinished.hostLeft = true
	d.watchUnfinished()
}
