// Package tap sits between a host and a real panel, and keeps an emulated panel
// in step with the real one.
//
// Each line's reader forwards its own bytes. All else (the mirror, the decoder,
// the comparison, the recorder) runs behind a queue that never makes it wait.
package tap

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/internal/compare"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/recording"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// End is one of a tap's lines. The tap fills in the Port, Host, Receive and
// Notify of its Options.
type End struct {
	Spec    string
	Options line.Options
}

// Options describe a tap.
type Options struct {
	// Without a Panel.Spec the tap only listens to Host.
	Host, Panel End
	// Mirror needs [panel.Options.Manual]: it runs on the times at which bytes came.
	Mirror *panel.Panel
	// Recorder may be nil. The tap adds what the mirror does not know of.
	Recorder *recording.Recorder
	Log      *slog.Logger
}

// Tap is a running tap.
type Tap struct {
	log         *slog.Logger
	host, panel side
	mirror      *mirror

	ctx      context.Context
	cancel   context.CancelFunc
	opened   chan struct{}
	crossing sync.Mutex // keeps changes of the modem lines in order
}

// side is a line, and who is at its end.
type side struct {
	name   string
	kind   recording.Kind // of its bytes
	line   atomic.Pointer[line.Line]
	losing bool // the last bytes for it were lost; the other side's reader owns this
}

// Open opens the lines and starts forwarding. Close the tap before its mirror.
func Open(o Options) (*Tap, error) {
	t := &Tap{
		log: o.Log, opened: make(chan struct{}),
		host:  side{name: "host", kind: recording.FromHost},
		panel: side{name: "panel", kind: recording.FromPanel},
	}
	var err error
	if t.mirror, err = newMirror(o); err != nil {
		return nil, err
	}
	t.ctx, t.cancel = context.WithCancel(context.Background())
	port := o.Mirror.Status().Port
	if o.Panel.Spec == "" {
		port.Handshake = false // which would drive RTS
	} else {
		err = t.open(&t.panel, &t.host, o.Panel, port)
	}
	if err == nil {
		err = t.open(&t.host, &t.panel, o.Host, port)
	}
	if err != nil {
		return nil, errors.Join(err, t.closeLines())
	}
	t.crossModemLines()
	t.mirror.start(t.host.line.Load())
	close(t.opened)
	return t, nil
}

func (t *Tap) open(s, other *side, end End, port wire.Port) error {
	spec, err := line.Parse(end.Spec)
	if err != nil {
		return err
	}
	o := end.Options
	o.Port, o.Host, o.Wait = port, s == &t.panel, o.Wait || spec.OnNetwork()
	o.Receive = func(c wire.Chunk) {
		select {
		case <-t.opened:
		case <-t.ctx.Done():
			return
		}
		// The copy is queued first, or an answer could get ahead of its query.
		t.mirror.queue.add(s.kind, c)
		c.Marked = c.Marked && port.NinthBit // a parity error cannot be sent on
		t.forward(c, other)
	}
	o.Notify = func(e line.Event) {
		t.crossModemLines()
		t.mirror.queue.add(lineChanged, wire.Chunk{})
		if e.Kind == line.Notice {
			t.log.Warn(s.name + ": " + e.Text)
		} else if e.Kind != line.Changed {
			t.log.Info(s.name + ": " + e.Text)
		}
	}
	l, err := line.Open(end.Spec, o)
	s.line.Store(l)
	return err
}

// forward waits while the line is full, which holds the sender back.
func (t *Tap) forward(c wire.Chunk, to *side) {
	l := to.line.Load()
	if l == nil {
		return
	}
	err := l.Send(t.ctx, c)
	if err != nil && !to.losing && t.ctx.Err() == nil {
		t.log.Warn(fmt.Sprintf("bytes for the %s are being lost: %v", to.name, err))
	}
	to.losing = err != nil
}

// crossModemLines gives each side the other's RTS, on a port with a handshake.
func (t *Tap) crossModemLines() {
	t.crossing.Lock()
	defer t.crossing.Unlock()
	host, panel := t.host.line.Load(), t.panel.line.Load()
	if host == nil || panel == nil {
		return
	}
	ready := func(s line.Status) bool { return s.Connected && !s.Far.NotReady }
	host.SetRTS(ready(panel.Status()))
	panel.SetRTS(ready(host.Status()))
}

// PanelLine returns the state of the line to the real panel, if there is one.
func (t *Tap) PanelLine() line.Status {
	if l := t.panel.line.Load(); l != nil {
		return l.Status()
	}
	return line.Status{}
}

func (t *Tap) closeLines() (err error) {
	t.cancel()
	for _, s := range []*side{&t.host, &t.panel} {
		if l := s.line.Load(); l != nil {
			err = errors.Join(err, l.Close())
		}
	}
	return err
}

// Close closes the lines, lets the mirror catch up, and returns how the answers
// compared. Call it once.
func (t *Tap) Close() (compare.Tally, error) {
	err := t.closeLines()
	return t.mirror.stop(), err
}
