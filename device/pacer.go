package device

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Buffer is a model's receive buffer.
type Buffer struct {
	Size int
	// OverwriteLast says that a byte which finds the buffer full takes the last
	// place. Otherwise it is itself lost.
	OverwriteLast bool
}

// pacer is timing=real: bytes cross the line at the baud rate, and wait in the
// receive buffer while the firmware is busy.
type pacer struct {
	device *Device

	flying  []pacedByte
	arrival *Timer
	buffer  []pacedByte
	ready   *Timer // runs while the firmware is busy
	task    string // what keeps it busy
	longest time.Duration

	throttled, hostObeys bool
	restarting           bool   // the firmware is busy with a reset, which ends by emptying the buffer
	frameEnd             []byte // of [Board.ResetWithin], until the next byte
	current              [1]byte
}

type pacedByte struct {
	offset int64
	value  byte
	marked bool
}

func newPacer(d *Device) *pacer {
	p := &pacer{device: d}
	p.ready = d.board.NewTimer(p.work)
	p.arrival = d.board.NewTimer(p.arrive)
	return p
}

func (p *pacer) active() bool { return p.arrival.running || len(p.buffer) > 0 }

// resetting reports whether the time that a reset takes is still running.
func (p *pacer) resetting() bool { return p.restarting && p.ready.running }

func (p *pacer) transmit(offset int64, c wire.Chunk) {
	for i, b := range c.Data {
		p.flying = append(p.flying, pacedByte{offset + int64(i), b, c.Marked})
	}
	p.launch()
}

// launch puts the next byte on the line, if the host would.
func (p *pacer) launch() {
	if len(p.flying) > 0 && !p.arrival.running && (!p.throttled || !p.hostObeys) && !p.device.board.saver.holdsInput() {
		p.arrival.Start(p.device.board.port.CharTime())
	}
}

func (p *pacer) arrive() {
	b, limit := p.flying[0], p.device.board.config.model.Buffer
	p.flying = p.flying[1:]
	switch last := len(p.buffer) - 1; {
	case p.resetting():
		p.loseToReset(b, "a reset empties the receive buffer; the host should have waited "+p.timeLeft().String()+" more")
	case len(p.buffer) < limit.Size:
		p.buffer = append(p.buffer, b)
	case limit.OverwriteLast:
		p.lose(p.buffer[last])
		p.buffer[last] = b
	default:
		p.lose(b)
	}
	p.work()
	p.launch()
}

func (p *pacer) lose(lost pacedByte) {
	b := &p.device.board
	b.warnAt(lost.offset, Overflow,
		"%s is lost: the receive buffer (%d bytes) is full while the panel is busy with %s (%v); the host should have waited %v more",
		wire.Chunk{Data: []byte{lost.value}, Marked: lost.marked}, len(p.buffer), p.task, p.longest, p.timeLeft())
}

func (p *pacer) loseToReset(lost pacedByte, why string) {
	expected := slices.Contains(p.frameEnd, lost.value)
	p.frameEnd = nil
	if !expected {
		p.device.board.warnAt(lost.offset, Lost, "%s is lost: %s", wire.Notation([]byte{lost.value}), why)
	}
}

// timeLeft is how long the firmware stays busy, rounded up.
func (p *pacer) timeLeft() time.Duration {
	const resolution = 100 * time.Microsecond
	return (p.ready.at - p.device.board.now + resolution - 1).Truncate(resolution)
}

// work executes buffered bytes until the firmware is busy.
func (p *pacer) work() {
	if p.restarting && !p.ready.running {
		p.restarting = false
		p.device.board.transmitter.launch()
	}
	for len(p.buffer) > 0 && !p.ready.running && !p.device.board.saver.holdsInput() {
		b := p.buffer[0]
		p.buffer = p.buffer[:copy(p.buffer, p.buffer[1:])]
		p.current[0] = b.value
		p.device.execute(b.offset, wire.Chunk{Data: p.current[:], Marked: b.marked})
	}
	if h, ok := p.device.firmware.(FlowHandler); ok {
		h.BufferChanged(len(p.buffer))
	}
}

// dropBuffer is a reset or a loss of power. A time that the firmware has just
// asked for still passes, since it is that of the reset itself.
func (p *pacer) dropBuffer() {
	for _, lost := range p.buffer {
		p.loseToReset(lost, "it was in the receive buffer when the panel restarted")
	}
	p.buffer, p.throttled = p.buffer[:0], false
	p.launch()
}

func (p *pacer) busy(task string, d time.Duration) {
	if !p.ready.running {
		p.ready.Start(0)
		p.longest = 0
	}
	p.ready.at += d
	if d > p.longest {
		p.task, p.longest = task, d
	}
}

// RealTiming reports whether the hardware's limits apply.
func (b *Board) RealTiming() bool { return b.pacer != nil }

// Busy keeps the firmware from its next byte for a further d, under timing=real.
// The task completes "the panel is busy with".
func (b *Board) Busy(task string, d time.Duration) {
	if b.pacer != nil && d > 0 {
		b.pacer.busy(task, d)
	}
}

// Buffered returns how many bytes have arrived and wait for the firmware.
func (b *Board) Buffered() int {
	if b.pacer == nil {
		return 0
	}
	return len(b.pacer.buffer)
}

// Throttle notes that the firmware has told the host to stop, or to go on.
func (b *Board) Throttle(stop bool) {
	if b.pacer != nil {
		b.pacer.throttled = stop
		b.pacer.launch()
	}
}

// InFlight returns how many received bytes have yet to cross the line under
// timing=real, or wait for a save. A caller bounds it by advancing the time.
func (d *Device) InFlight() int {
	if d.board.pacer == nil {
		return d.heldBytes
	}
	return len(d.board.pacer.flying)
}

// Deliver advances the time until the last byte in flight has arrived.
func (d *Device) Deliver() {
	for d.InFlight() > 0 {
		next, ok := d.Deadline()
		if !ok {
			return
		}
		d.Advance(next)
	}
}

// SetHostObeys says whether the host's port stops when the panel tells it to.
// On a pty or a socket its bytes have long left by then, so the device holds
// back those in flight, as the host's own UART would have.
func (d *Device) SetHostObeys(obeys bool) {
	if p := d.board.pacer; p != nil {
		p.hostObeys = obeys
		p.launch()
	}
}
