package panel

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// How many bytes the device may have yet to execute before the line's reader
// waits, which in turn holds the host back.
const (
	maxInFlight = 1024     // on their way under timing=real
	maxForSave  = 64 << 10 // waiting for a save
	// A save that is slow holds no reader back, since other panels may share the
	// line. Bytes beyond this many are lost.
	maxForSlowSave = 1 << 20
)

// Receive takes bytes that came from the host together. Under timing=real it
// returns once most of them have crossed the line.
func (p *Panel) Receive(chunks ...wire.Chunk) {
	if p.take(chunks...) {
		p.awaitRoom()
	}
}

// take reports whether the caller should wait for room before it brings more.
func (p *Panel) take(chunks ...wire.Chunk) (full bool) {
	if !p.enter() {
		return false
	}
	defer p.leave()
	if p.deaf {
		return false
	}
	p.greet()
	p.checkFormat()
	for _, c := range chunks {
		p.counts.Received += int64(len(c.Data))
		p.warnings.Saw(c.Data)
		if p.disk.slow && p.device.InFlight() > maxForSlowSave {
			p.device.MissedBytes()
			text := fmt.Sprintf("%s is lost: %d bytes already wait for the disk", excerpt(c.Data), p.device.InFlight())
			p.warn(device.Warning{Offset: p.counts.Received - int64(len(c.Data)), Kind: device.Overflow, Text: text})
			continue
		}
		p.emit(Event{Kind: FromHost, Chunk: c})
		p.device.Receive(c)
	}
	now := p.clock()
	p.lag = now - p.device.Now()
	p.heardHost(now)
	return p.isFull()
}

func (p *Panel) isFull() bool {
	limit := maxInFlight
	if p.disk.saving {
		limit = maxForSave
	}
	return p.device.InFlight() > limit && !p.disk.slow && !p.closed && !p.manual
}

func (p *Panel) awaitRoom() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.isFull() {
		p.room.Wait()
	}
}

func (p *Panel) hostLeft() { p.step(p.device.HostLeft) }

// EndInput is [device.Device.EndInput], for a panel with [Options.Manual].
func (p *Panel) EndInput() { p.step(p.device.EndInput) }

// ReceiveAux takes bytes from the second port.
func (p *Panel) ReceiveAux(c wire.Chunk) {
	p.step(func() {
		p.emit(Event{Kind: FromAux, Chunk: c})
		p.device.ReceiveAux(c.Data)
	})
}
