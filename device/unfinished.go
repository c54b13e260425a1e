package device

import (
	"slices"
	"time"
)

// unfinishedLimit is how long a command may take to arrive, beyond its time on the line.
const unfinishedLimit = 2 * time.Second

// unfinishedWatch warns once of each command that is left unfinished. The command itself goes on waiting.
type unfinishedWatch struct {
	timer    *Timer
	offset   int64 // of the command that the timer is for, or that was warned of
	since    time.Duration
	watching bool
	hostLeft bool // but its last bytes have yet to be executed
}

// unfinishedAt returns the offset of what is unfinished, if anything is.
func (d *Device) unfinishedAt() (offset int64, found bool) {
	if h, ok := d.firmware.(FrameHandler); ok {
		if offset, _, found = h.UnfinishedFrame(); found {
			return offset, true
		}
	}
	if d.board.parser == nil {
		return 0, false
	}
	return d.board.parser.unfinishedAt()
}

// watchUnfinished follows each run of the host's bytes.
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
	case b.realTime()-b.now > unfinishedLimit/2: // we stood still, and its rest may be waiting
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
	if !found { // the firmware has given it up meanwhile
		return
	}
	var waiting string
	if h, ok := d.firmware.(FrameHandler); ok {
		_, waiting, _ = h.UnfinishedFrame()
	}
	if waiting == "" {
		waiting = d.board.parser.waiting()
	}
	outcome := "whatever comes next is taken as part of it"
	if slices.ContainsFunc(d.board.timers, func(t *Timer) bool { return t.silence }) {
		outcome = "the panel drops it at its time-out"
	}
	d.board.warnAt(offset, Unfinished, "%s, and %s; %s", waiting, why, outcome)
}

// HostLeft says that the host has closed the line. A command that it left
// unfinished raises a warning, and goes on waiting as on the hardware.
func (d *Device) HostLeft() {
	d.unfinished.hostLeft = true
	d.watchUnfinished()
}
