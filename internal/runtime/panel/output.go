package panel

import (
	"errors"
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Output takes what the device sends. Its methods are the functions of the same names in
// [device.Wiring], and are called under the panel's lock.
type Output interface {
	Send(data []byte)
	SendAux(data []byte)
	Announce(data []byte)
	SendKey(s device.Stroke, data []byte)
}

// lineOutput writes to the panel's lines, and tells the observers.
type lineOutput struct{ p *Panel }

func (o lineOutput) Send(data []byte)                     { o.p.send(&o.p.host, data) }
func (o lineOutput) SendAux(data []byte)                  { o.p.send(&o.p.aux, data) }
func (o lineOutput) Announce(data []byte)                 { o.p.announce(data) }
func (o lineOutput) SendKey(s device.Stroke, data []byte) { o.p.sendKey(s, data) }

// Link is the part of a [line.Line] that a panel needs. No method may block or
// call the panel.
type Link interface {
	Write(p []byte) (int, error)
	Configure(wire.Port) error
	SetRTS(ready bool)
	Status() line.Status
}

// trackedLink is a link that can say whether bytes are still under way, as a [line.Line] can.
type trackedLink interface {
	InputPending() bool
	WriteWithReceipt(p []byte) (line.Receipt, error)
}

// outPort gathers what the device sends in one step into one write.
type outPort struct {
	kind    EventKind
	absent  string // why bytes are lost while there is no peer
	link    Link
	pending []byte
}

func (o *outPort) status() line.Status {
	if o.link == nil {
		return line.Status{}
	}
	return o.link.Status()
}

// write sends all of data or none.
func (o *outPort) write(data []byte) (line.Receipt, error) {
	if tracked, ok := o.link.(trackedLink); ok {
		return tracked.WriteWithReceipt(data)
	}
	if o.link == nil {
		return line.Receipt{}, line.ErrNoPeer
	}
	_, err := o.link.Write(data)
	return line.Receipt{}, err
}

func (o *outPort) onNetwork() bool {
	spec, err := line.Parse(o.status().Address)
	return err == nil && spec.OnNetwork()
}

// ReportSent counts data as sent to the host, and tells the observers. It is for a panel
// whose [Output] is not its line.
func (p *Panel) ReportSent(data []byte) {
	if p.enter() {
		defer p.leave()
		p.counts.Sent += int64(len(data))
		p.emit(Event{Kind: ToHost, Chunk: wire.Chunk{Data: data}})
	}
}

func (p *Panel) send(o *outPort, data []byte) {
	if len(data) == 0 {
		return
	}
	if o == &p.host {
		p.sendHeld()
	}
	p.emit(Event{Kind: o.kind, Chunk: wire.Chunk{Data: data}})
	const writeSize = 4096
	o.pending = append(o.pending, data...)
	if len(o.pending) >= writeSize {
		p.flush(o)
	}
}

func (p *Panel) flush(o *outPort) {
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
		p.warnNow(device.Lost, excerpt(data)+" is lost: "+reason)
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

// Attach gives the panel its line to the host. The caller must also call
// [Panel.Receive] and [Panel.LineChanged]. [Connect] does all three.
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

// Sink is a link that discards all bytes. Its status is what the function returns.
type Sink func() line.Status

// Status implements [Link].
func (s Sink) Status() line.Status { return s() }

// Write implements [Link].
func (Sink) Write(p []byte) (int, error) { return len(p), nil }

// Configure implements [Link].
func (Sink) Configure(wire.Port) error { return nil }

// SetRTS implements [Link].
func (Sink) SetRTS(bool) {}
