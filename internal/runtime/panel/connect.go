package panel

import (
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// auxQueueLimit is large enough for many receipts with logos that wait for a slow printer.
const auxQueueLimit = 16 << 20

// DefaultAckTimeout is the [line.Options.AckTimeout] of a panel that an operator uses.
const DefaultAckTimeout = 3 * time.Second

// Connect opens a line to the host for one panel, or for several that share it
// as a bus. It fills in the Port, Receive and Notify of o. The caller closes
// the line, after the panels.
func Connect(spec string, o line.Options, log *slog.Logger, panels ...*Panel) (*line.Line, error) {
	o.Port = panels[0].Status().Port
	receive := func(c wire.Chunk) { feed(panels, c) }
	changed := func(kind line.EventKind) {
		for _, p := range panels {
			if kind == line.Disconnected {
				p.hostLeft()
			}
			p.LineChanged()
		}
	}
	return open(spec, o, log, "", receive, changed, func(l *line.Line) {
		for _, p := range panels {
			if isSerialPort(spec) {
				p.setOnSerialPort()
			}
			p.Attach(l)
		}
	})
}

// isSerialPort reports whether a valid spec names a serial port, here or over RFC 2217.
func isSerialPort(spec string) bool {
	parsed, _ := line.Parse(spec)
	if parsed.OnNetwork() {
		return !parsed.Plain()
	}
	scheme, _, _ := strings.Cut(parsed.String(), ":")
	return scheme != line.Default
}

// feed gives all panels the bytes at once. Only then does it wait for a panel that is full,
// so that a slow panel does not delay the others' timing.
func feed(panels []*Panel, c wire.Chunk) {
	full := false
	for _, p := range panels {
		full = p.Offer(c) || full
	}
	if full {
		for _, p := range panels {
			p.awaitRoom()
		}
	}
}

// ConnectAux opens the line of the panel's second port, as [Connect] does.
func (p *Panel) ConnectAux(spec string, o line.Options) (*line.Line, error) {
	model := p.config.Model()
	if model.Aux == "" {
		return nil, fmt.Errorf("the %s has no second port", model.Name)
	}
	o.QueueLimit = auxQueueLimit
	o.Port = model.AuxPort
	if o.Port == (wire.Port{}) {
		o.Port = p.Status().Port
	}
	changed := func(line.EventKind) { p.LineChanged() }
	return open(spec, o, p.log, "aux: ", p.ReceiveAux, changed, func(l *line.Line) { p.AttachAux(l) })
}

// open delays the line's first bytes until attach has run, so that the panel has a line
// to answer on.
func open(
	spec string, o line.Options, log *slog.Logger, prefix string,
	receive func(wire.Chunk), changed func(line.EventKind), attach func(*line.Line),
) (*line.Line, error) {
	parsed, err := line.Parse(spec)
	if err != nil {
		return nil, err
	}
	attached := make(chan struct{})
	defer close(attached)
	// A peer on the network may come later, but a missing port is more likely a typo.
	o.Wait = o.Wait || parsed.OnNetwork()
	o.Receive = func(c wire.Chunk) {
		<-attached
		receive(c)
	}
	logEvent := newLineLog(log, prefix)
	o.Notify = func(e line.Event) {
		logEvent(e)
		changed(e.Kind)
	}
	l, err := line.Open(spec, o)
	if err == nil {
		attach(l)
	}
	return l, err
}
