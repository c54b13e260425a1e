package cli

import (
	"errors"
	"sync"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// unopened is the link of a panel whose line is not open, so that views can name it.
type unopened string

func (u unopened) Status() line.Status     { return line.Status{Address: string(u)} }
func (unopened) Write([]byte) (int, error) { return 0, line.ErrNoPeer }
func (unopened) Configure(wire.Port) error { return nil }
func (unopened) SetRTS(bool)               {}

// busPort sets a shared line as most of its panels are set, so that one panel's
// set-up menu cannot take the bus from the others.
type busPort struct {
	mu      sync.Mutex
	current wire.Port
	votes   map[wire.Port]int
}

// busLink is one panel's end of a shared line.
type busLink struct {
	*line.Line
	bus  *busPort
	port wire.Port
}

func shareLine(l *line.Line, panels []*panel.Panel) {
	port := panels[0].Status().Port
	bus := &busPort{current: port, votes: map[wire.Port]int{port: len(panels)}}
	for _, p := range panels {
		p.Attach(&busLink{Line: l, bus: bus, port: port})
	}
}

func (l *busLink) Configure(port wire.Port) error {
	b := l.bus
	b.mu.Lock()
	defer b.mu.Unlock()
	b.votes[l.port]--
	b.votes[port]++
	if l.port = port; port == b.current {
		return nil
	}
	if b.votes[port] <= b.votes[b.current] {
		return errors.New("the other panels on the bus are at " + b.current.String())
	}
	err := l.Line.Configure(port)
	if err == nil {
		b.current = port
	}
	return err
}
