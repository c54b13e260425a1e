package panel

import (
	"errors"
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Link is the part of a [line.Line] that a panel needs. No method may block or
// call the panel.
type Link interface {
	Write(p []byte) (int, error)
	Configure(wire.Port) error
	SetRTS(ready bool)
	Status() line.Status
}

// trackedLink is a link whose bytes take time, as those of a [line.Line] do.
type trackedLink interface {
	InputWaits() bool
	WriteWithReceipt(p []byte) (line.Receipt, error)
}

// outlet gathers what the device sends in one step into one write.
type outlet struct {
	kind    EventKind
	absent  string
	link    Link
	pending []byte
}

func (o *outlet) status() line.Status {
	if o.link == nil {
		return line.Status{}
	}
	return o.link.Status()
}

// write sends all of data or none.
func (o *outlet) write(data []byte) (line.Receipt, error) {
	if tracked, ok := o.link.(trackedLink); ok {
		return tracked.WriteWithReceipt(data)
	}
	if o.link == nil {
		return line.Receipt{}, line.ErrNoPeer
	}
	_, err := o.link.Write(data)
	return line.Receipt{}, err
}

func (o *outlet) onNetwork() bool {
	spec, err := line.Parse(o.status().Address)
	return err == nil && spec.OnNetwork()
}

// Overhear tells the observers of a mirror what the real panel has sent.
func (p *Panel) Overhear(data []byte) {
	if p.enter() {
		defer p.leave()
		p.counts.Sent += int64(len(data))
		p.emit(Event{Kind: ToHost, Chunk: wire.Chunk{Data: data}})
	}
}

func (p *Panel) send(o *outlet, data []byte) {
	if p.mirror || len(data) == 0 {
		return
	}
	if o == &p.host {
		p.greet()
	}
	p.emit(Event{Kind: o.kind, Chunk: wire.Chunk{Data: data}})
	const writeSize = 4096
	if o.pending = append(o.pending, data...); len(o.pending) >= writeSize {
		p.flush(o)
	}
}

func (p *Panel) flush(o *outlet) {
	data := o.pending
	if len(data) == 0 {
		return
	}
	o.pending = data[:0]
	receipt, err := o.write(data)
	var reason string
	if err != nil {
		reason = err.Error()
		if errors.Is(err, line.ErrNoPeer) {
			reason = o.absent
		}
		p.warn(device.Warning{Offset: p.counts.Received, Kind: device.Lost, Text: fmt.Sprintf("%s is lost: %s", excerpt(data), reason)})
	}
	if o == &p.host {
		if err == nil {
			p.counts.Sent += int64(len(data))
		}
		p.keysWritten(receipt, reason)
	}
}

func excerpt(data []byte) string {
	const shown = 24
	if len(data) <= shown {
		return wire.Notation(data)
	}
	return fmt.Sprintf("%s… (%d bytes)", wire.Notation(data[:shown]), len(data))
}

// Attach gives the panel its line to the host. The caller feeds [Panel.Receive]
// and [Panel.LineChanged]; [Connect] does all three.
func (p *Panel) Attach(link Link) {
	if p.enter() {
		p.host.link = link
		link.SetRTS(p.rts)
		p.leave()
		p.LineChanged()
	}
}

// AttachAux gives the panel the line of its second port.
func (p *Panel) AttachAux(link Link) {
	if p.enter() {
		defer p.leave()
		p.aux.link = link
	}
}

// Sink is a link that takes all bytes, and has the status that it returns.
type Sink func() line.Status

// Status implements [Link].
func (s Sink) Status() line.Status { return s() }

// Write implements [Link].
func (Sink) Write(p []byte) (int, error) { return len(p), nil }

// Configure implements [Link].
func (Sink) Configure(wire.Port) error { return nil }

// SetRTS implements [Link].
func (Sink) SetRTS(bool) {}
