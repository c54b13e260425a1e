package serve

import (
	"errors"
	"sync"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// unopenedLink stands in for a line that is not open, so that views can show the line's name.
type unopenedLink string

func (u unopenedLink) Status() line.Status     { return line.Status{Address: string(u)} }
func (unopenedLink) Write([]byte) (int, error) { return 0, line.ErrNoPeer }
func (unopenedLink) Configure(wire.Port) error { return nil }
func (unopenedLink) SetRTS(bool)               {}

// busPort gives a shared line the port settings of most of its panels, so that changing
// the baud rate in one panel's set-up menu does not cut off the others.
type busPort struct {
	mu      sync.Mutex
	current wire.Port
	votes   map[wire.Port]int // how many panels have each setting
}

// busLink is one panel's link to a shared line. It passes port changes through the busPort.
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
	l.port = port
	if port == b.current {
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
