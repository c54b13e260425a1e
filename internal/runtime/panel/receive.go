package panel

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These limit the bytes that the device has yet to execute. Past a limit the line's
// reader waits, which in turn slows the host down.
const (
	maxInFlight = 1024     // on their way under timing=real
	maxForSave  = 64 << 10 // waiting for a save
	// The reader does not wait for a slow save, since other panels may share the
	// line. Bytes beyond this many are lost.
	maxForSlowSave = 1 << 20
)

// Receive takes bytes that came from the host together. Under timing=real it
// returns once most of them have crossed the line.
func (p *Panel) Receive(chunks ...wire.Chunk) {
	if p.Offer(chunks...) {
		p.awaitRoom()
	}
}

// Offer is [Panel.Receive] without the wait. It reports whether Receive would have waited.
func (p *Panel) Offer(chunks ...wire.Chunk) (full bool) {
	if !p.enter() {
		return false
	}
	defer p.leave()
	if p.inputClosed {
		return false
	}
	p.sendHeld()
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
	p.scheduleSummary()
	now := p.now()
	p.lag = now - p.device.Now()
	p.resetSilence(now)
	return p.isFull()
}

func (p *Panel) isFull() bool {
	limit := maxInFlight
	if p.disk.saving {
		limit = maxForSave
	}
	return p.device.InFlight() > limit && !p.disk.slow && !p.closed
}

func (p *Panel) awaitRoom() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for p.isFull() {
		p.room.Wait()
	}
}

func (p *Panel) hostLeft() { p.step(p.device.HostLeft) }

// EndInput is [device.Device.EndInput], for a panel on a [ManualClock].
func (p *Panel) EndInput() { p.step(p.device.EndInput) }

// ReceiveAux takes bytes from the second port.
func (p *Panel) ReceiveAux(c wire.Chunk) {
	p.step(func() {
		p.emit(Event{Kind: FromAux, Chunk: c})
		p.device.ReceiveAux(c.Data)
	})
}
