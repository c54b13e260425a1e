package device

import (
	"slices"
	"time"
)

// How many bytes may wait to be sent under timing=real.
const (
	maxBacklog = 1 << 10 // beyond this, the firmware waits for the line
	maxUnsent  = 2 << 20 // beyond this, output is dropped
)

// transmitter is the panel's output under timing=real. Each byte reaches the host
// when its last bit has crossed the line.
type transmitter struct {
	board   *Board
	onLine  outgoing // one byte, while arrival runs
	arrival *Timer
	queue   []outgoing
	size    int  // of the queue, in bytes
	stopped bool // by the host's XOFF
}

// outgoing is the unsent part of one call to send.
type outgoing struct {
	data         []byte
	stroke       Stroke
	urgent       bool // see [Board.SendUrgent]
	announcement bool // see [Board.Announce]
	previewed    bool // the bytes have been passed to the wiring already
}

func newTransmitter(b *Board) *transmitter {
	t := &transmitter{board: b}
	t.arrival = b.NewTimer(t.arrive)
	return t
}

func (t *transmitter) add(o outgoing) {
	b := t.board
	if t.size+len(o.data) > maxUnsent {
		b.Warn(Overflow, "%d bytes for the host are lost: %d are already waiting for the line", len(o.data), t.size)
		b.DropKey(o.stroke, "too many bytes are waiting for the line")
		return
	}
	o.data = slices.Clone(o.data)
	place := len(t.queue)
	if i := slices.IndexFunc(t.queue, func(other outgoing) bool { return !other.urgent }); o.urgent && i >= 0 {
		place = i
	}
	t.queue, t.size = slices.Insert(t.queue, place, o), t.size+len(o.data)
	if t.size > maxBacklog && !o.urgent {
		b.Busy("sending", time.Duration(min(len(o.data), t.size-maxBacklog))*b.port.CharTime())
	}
	t.startNext()
}

func (t *transmitter) maySend(o outgoing) bool {
	return o.urgent || !t.stopped && (!t.board.port.Handshake || t.board.CTS())
}

// waitsForReset reports whether output is queued until a reset is over. A host may take
// any output as the sign that the panel is ready, and what it sent before then would be lost.
func (t *transmitter) waitsForReset() bool { return len(t.queue) > 0 && t.board.pacer.resetting() }

// busy reports whether a byte is on the line, or will be once a reset is over.
func (t *transmitter) busy() bool { return t.arrival.running || t.waitsForReset() }

// startNext puts the next byte on the line, if flow control allows it.
func (t *transmitter) startNext() {
	if t.waitsForReset() {
		return
	}
	if !t.arrival.running && len(t.queue) > 0 && t.maySend(t.queue[0]) {
		first := &t.queue[0]
		t.onLine = *first
		n := min(1, len(first.data))
		t.onLine.data, first.data, t.size = first.data[:n], first.data[n:], t.size-n
		if len(first.data) == 0 {
			t.queue = t.queue[1:]
		}
		t.onLine.stroke.noteSent()
		t.arrival.Start(time.Duration(n) * t.board.port.CharTime())
	}
	if !t.board.wiring.Paced {
		t.preview()
	}
}

func (t *transmitter) arrive() {
	t.deliver(&t.onLine)
	t.startNext()
}

func (t *transmitter) deliver(o *outgoing) {
	if !o.previewed {
		o.previewed = true
		t.board.deliver(*o)
	}
}

// preview passes all output that flow control allows to the wiring, ahead of its time.
func (t *transmitter) preview() {
	if t.arrival.running {
		t.deliver(&t.onLine)
	}
	for i := 0; i < len(t.queue) && t.maySend(t.queue[i]); i++ {
		t.deliver(&t.queue[i])
	}
}

// filter drops the queued output for which keep returns false. The byte on the line stays.
func (t *transmitter) filter(keep func(outgoing) bool) {
	t.queue = slices.DeleteFunc(t.queue, func(o outgoing) bool {
		if keep(o) {
			return false
		}
		t.size -= len(o.data)
		return true
	})
}

func (t *transmitter) filterKeys(keep func(Stroke) bool) {
	// The byte on the line cannot be dropped, but keep must see its stroke.
	if s := t.onLine.stroke; t.arrival.running && s.Hold != nil {
		s.Sending = true
		keep(s)
	}
	t.filter(func(o outgoing) bool {
		o.stroke.Sending = t.maySend(o)
		return o.stroke.Hold == nil || keep(o.stroke)
	})
}

// flushEssential delivers, at once, the output that must not be lost when the panel stops: the
// byte on the line, urgent bytes such as XON, and on a live panel the releases of keys.
func (t *transmitter) flushEssential() {
	if t.arrival.running {
		t.deliver(&t.onLine)
	}
	t.filter(func(o outgoing) bool {
		essential := o.urgent || o.stroke.ReleasesSentPress() && t.board.config.live
		if essential {
			t.deliver(&o)
		}
		return !essential
	})
}

// halt empties the queue at a reset or a loss of power.
func (t *transmitter) halt() {
	t.flushEssential()
	lost := 0
	t.filter(func(o outgoing) bool {
		if !o.previewed {
			lost += len(o.data)
			t.board.DropKey(o.stroke, "the panel was restarted or switched off")
		}
		return false
	})
	if lost > 0 {
		t.board.Warn(Lost,
			"the panel restarted with %d of its bytes for the host still unsent, and they are lost", lost)
	}
	t.stopped = false
}

// SendUrgent transmits ahead of all queued output, even after [Board.StopSending].
func (b *Board) SendUrgent(p ...byte) { b.send(outgoing{data: p, urgent: true}) }

// StopSending pauses or resumes the output that is queued for the line under timing=real.
func (b *Board) StopSending(stop bool) {
	if t := b.transmitter; t != nil {
		t.stopped = stop
		t.startNext()
	}
}

// DiscardOutput drops the output that flow control has paused, except that of keys.
func (b *Board) DiscardOutput() {
	if t := b.transmitter; t != nil {
		t.filter(func(o outgoing) bool { return o.stroke.Hold != nil || t.maySend(o) })
	}
}

func (b *Board) send(o outgoing) {
	switch {
	case len(o.data) == 0 && o.stroke.Hold == nil:
	case b.transmitter != nil:
		b.transmitter.add(o)
	default:
		b.deliver(o)
	}
}

// deliver passes output to the wiring's callback for its kind.
func (b *Board) deliver(o outgoing) {
	s, p := o.stroke, b.maskDataBits(o.data)
	s.noteSent()
	switch {
	case o.announcement && b.wiring.Announce != nil:
		b.wiring.Announce(p)
	case s.Hold != nil && b.wiring.SendKey != nil:
		b.wiring.SendKey(s, p)
	case b.wiring.Send != nil && len(p) > 0:
		b.wiring.Send(p)
	}
}

// Sending reports whether bytes are on their way to the host, under timing=real.
func (d *Device) Sending() bool {
	return d.board.transmitter != nil && d.board.transmitter.busy()
}

// PreviewOutput passes all output that is on its way to the wiring at once. The bytes still
// take their time on the line, but are not passed again. If they wait for a reset, the device
// first runs to the end of that reset, as a host that reads them would have waited.
func (d *Device) PreviewOutput() {
	t := d.board.transmitter
	if t == nil {
		return
	}
	if t.waitsForReset() {
		d.Advance(d.board.pacer.ready.at)
	}
	t.preview()
}
