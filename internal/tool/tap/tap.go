// Package tap sits on the line between a host and a real panel. It passes the
// bytes on and shows them on an emulated panel, the mirror. Package compare checks the
// real panel's answers.
package tap

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Lines say where to tap.
type Lines struct {
	Host, Panel               string // with no Panel, the tap only listens
	HostOptions, PanelOptions line.Options
}

// end is one of the two lines.
type end struct {
	name   string
	line   *line.Line
	losing atomic.Bool // the last send failed, and was warned of
}

// Tap connects the two lines to each other and to a mirror.
type Tap struct {
	host, panel end
	mirror      *Mirror
	log         *slog.Logger
	ctx         context.Context
	stop        context.CancelFunc
	opened      chan struct{}
}

// Open opens the lines, and feeds m from them.
func Open(l Lines, m *Mirror, log *slog.Logger) (*Tap, error) {
	t := &Tap{host: end{name: "host"}, panel: end{name: "panel"}, mirror: m, log: log, opened: make(chan struct{})}
	t.ctx, t.stop = context.WithCancel(context.Background())
	hostSpec, _ := line.Parse(l.Host) // line.Open reports the error
	panelSpec, _ := line.Parse(l.Panel)

	port := m.Panel.Status().Port
	passive, bothPlain := l.Panel == "", hostSpec.Plain() && panelSpec.Plain()
	// A byte of the wrong parity cannot be passed on with that parity.
	port.ParityErrors = port.ParityErrors && passive
	port.Handshake = port.Handshake && !passive && !hostSpec.Plain()
	// Between two plain lines an escaped ninth bit is passed on unchanged, in one write.
	m.escaped = port.NinthBit && bothPlain
	port.NinthBit = port.NinthBit && !bothPlain

	err := t.open(&t.host, &t.panel, hostSpec, l.Host, l.HostOptions, port)
	if err == nil && !passive {
		l.PanelOptions.Host = true
		err = t.open(&t.panel, &t.host, panelSpec, l.Panel, l.PanelOptions, port)
	}
	if err != nil {
		t.stop()
		close(t.opened)
		return nil, errors.Join(err, t.Close())
	}
	if !passive {
		t.panel.line.SetRTS(!t.host.line.Status().Far.NotReady)
	}
	m.start(t.host.line, !passive)
	close(t.opened)
	return t, nil
}

func (t *Tap) open(e, other *end, spec line.Spec, name string, o line.Options, port wire.Port) (err error) {
	o.Port, o.Wait = port, o.Wait || spec.OnNetwork()
	o.Receive = func(c wire.Chunk) {
		<-t.opened
		t.mirror.queue(e == &t.host, c) // first, so that a query is queued before its answer
		t.forward(other, c)
	}
	o.Notify = func(event line.Event) {
		if event.Text != "" {
			t.log.Info(e.name + ": " + event.Text)
		}
		select {
		case <-t.opened:
			if e.line != nil && other.line != nil {
				other.line.SetRTS(!e.line.Status().Far.NotReady)
			}
		default:
		}
	}
	e.line, err = line.Open(name, o)
	return err
}

// forward waits while the other line is full, which slows the sender down.
func (t *Tap) forward(to *end, c wire.Chunk) {
	if to.line == nil || t.ctx.Err() != nil {
		return
	}
	err := to.line.Send(t.ctx, c)
	wasLosing := to.losing.Swap(err != nil)
	if err != nil && !wasLosing && t.ctx.Err() == nil {
		t.log.Warn(fmt.Sprintf("bytes for the %s are lost: %v", to.name, err))
	}
}

// PanelAddress returns the address of the real panel's line, or "".
func (t *Tap) PanelAddress() string {
	if t.panel.line == nil {
		return ""
	}
	return t.panel.line.Status().Address
}

// Close closes the lines.
func (t *Tap) Close() (err error) {
	t.stop()
	for _, l := range []*line.Line{t.host.line, t.panel.line} {
		if l != nil {
			err = errors.Join(err, l.Close())
		}
	}
	return err
}
