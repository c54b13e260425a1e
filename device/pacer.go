package device

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Buffer is a model's receive buffer.
type Buffer struct {
	Size int
	// OverwriteLast says that a byte which arrives at a full buffer replaces the last byte in
	// it. Otherwise the new byte is lost.
	OverwriteLast bool
}

// pacer is the panel's input under timing=real. Bytes cross the line at the baud rate, and
// wait in the receive buffer while the firmware is busy.
type pacer struct {
	device *Device

	inFlight []pacedByte
	arrival  *Timer // runs while inFlight[0] crosses the line
	buffer   []pacedByte
	ready    *Timer        // runs while the firmware is busy
	task     string        // the longest of the tasks that keep it busy, for warnings
	longest  time.Duration // how long that task takes

	throttled, hostObeys bool
	restarting           bool // the firmware is busy with a reset, so arriving bytes are lost
	// frameEnd holds the closing byte of the frame that caused the reset, or is empty. If that
	// is the first byte lost to the reset, there is no warning. See [Board.ResetWithin].
	frameEnd []byte
	current  [1]byte // reused, so that executing a byte does not allocate
}

type pacedByte struct {
	offset int64
	value  byte
	marked bool
}

func newPacer(d *Device) *pacer {
	p := &pacer{device: d}
	p.ready = d.board.NewTimer(p.executeBuffered)
	p.arrival = d.board.NewTimer(p.arrive)
	return p
}

func (p *pacer) active() bool { return p.arrival.running || len(p.buffer) > 0 }

// resetting reports whether the time that a reset takes is still running.
func (p *pacer) resetting() bool { return p.restarting && p.ready.running }

func (p *pacer) transmit(offset int64, c wire.Chunk) {
	for i, b := range c.Data {
		p.inFlight = append(p.inFlight, pacedByte{offset + int64(i), b, c.Marked})
	}
	p.startNext()
}

// startNext puts the next byte on the line, unless the host is throttled or a save blocks the
// input.
func (p *pacer) startNext() {
	paused := p.throttled && p.hostObeys || p.device.board.saver.blocksInput()
	if len(p.inFlight) > 0 && !p.arrival.running && !paused {
		p.arrival.Start(p.device.board.port.CharTime())
	}
}

func (p *pacer) arrive() {
	b, limit := p.inFlight[0], p.device.board.config.model.Buffer
	p.inFlight = p.inFlight[1:]
	switch last := len(p.buffer) - 1; {
	case p.resetting():
		wait := p.timeLeft().String()
		p.loseToReset(b, "a reset empties the receive buffer; the host should have waited "+wait+" more")
	case len(p.buffer) < limit.Size:
		p.buffer = append(p.buffer, b)
	case limit.OverwriteLast:
		p.lose(p.buffer[last])
		p.buffer[last] = b
	default:
		p.lose(b)
	}
	p.executeBuffered()
	p.startNext()
}

func (p *pacer) lose(lost pacedByte) {
	b := &p.device.board
	b.warnAt(lost.offset, Overflow,
		"%s is lost: the receive buffer (%d bytes) is full while the panel is busy with %s (%v); "+
			"the host should have waited %v more",
		wire.Chunk{Data: []byte{lost.value}, Marked: lost.marked}, len(p.buffer), p.task, p.longest, p.timeLeft())
}

func (p *pacer) loseToReset(lost pacedByte, why string) {
	expected := slices.Contains(p.frameEnd, lost.value)
	p.frameEnd = nil
	if !expected {
		p.device.board.warnAt(lost.offset, Lost, "%s is lost: %s", wire.Notation([]byte{lost.value}), why)
	}
}

// timeLeft returns how long the firmware stays busy, rounded up.
func (p *pacer) timeLeft() time.Duration {
	const resolution = 100 * time.Microsecond
	return (p.ready.at - p.device.board.now + resolution - 1).Truncate(resolution)
}

// executeBuffered executes bytes from the receive buffer until the firmware is busy.
func (p *pacer) executeBuffered() {
	if p.restarting && !p.ready.running {
		p.restarting = false
		p.device.board.transmitter.startNext()
	}
	for len(p.buffer) > 0 && !p.ready.running && !p.device.board.saver.blocksInput() {
		b := p.buffer[0]
		p.buffer = p.buffer[:copy(p.buffer, p.buffer[1:])]
		p.current[0] = b.value
		p.device.execute(b.offset, wire.Chunk{Data: p.current[:], Marked: b.marked})
	}
	if h, ok := p.device.firmware.(FlowHandler); ok {
		h.BufferChanged(len(p.buffer))
	}
}

// dropBuffer empties the receive buffer at a reset or a loss of power. It leaves the ready
// timer running, because that holds the time which the reset command itself takes.
func (p *pacer) dropBuffer() {
	for _, lost := range p.buffer {
		p.loseToReset(lost, "it was in the receive buffer when the panel restarted")
	}
	p.buffer, p.throttled = p.buffer[:0], false
	p.startNext()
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

// Busy delays the firmware's next byte by a further d, under timing=real. The task is for
// warnings, where it completes "the panel is busy with".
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

// Throttle records that the firmware has told the host to stop or to continue. See
// [Device.SetHostObeys].
func (b *Board) Throttle(stop bool) {
	if b.pacer != nil {
		b.pacer.throttled = stop
		b.pacer.startNext()
	}
}

// InFlight returns how many received bytes have yet to cross the line under timing=real, or
// are waiting for a save. Nothing limits them, so a caller should advance the time before it
// passes more.
func (d *Device) InFlight() int {
	if d.board.pacer == nil {
		return d.pendingBytes
	}
	return len(d.board.pacer.inFlight)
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

// SetHostObeys says whether the host's port has flow control. On a pty or a socket the host
// has written its bytes long before an XOFF reaches it, so the device holds back the bytes in
// flight, as the host's own UART would have.
func (d *Device) SetHostObeys(obeys bool) {
	if p := d.board.pacer; p != nil {
		p.hostObeys = obeys
		p.startNext()
	}
}
