package panel

import (
	"bytes"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxUnread is how many bytes wait for [Cable.Read]. More are lost, with a warning.
const maxUnread = 1 << 20

// Cable is the host's end of an in-memory line. It has no baud rate, and a
// ninth bit is escaped on it as on a pty.
type Cable struct {
	panel   *Panel
	address string
	writing chan struct{} // a lock; synctest's clock would stop for a goroutine on a mutex
	marks   wire.Unmarker // guarded by writing

	mu           sync.Mutex
	changed      sync.Cond
	unread       bytes.Buffer
	deadline     time.Time
	used, closed bool
}

// NewCable makes a cable the panel's line. It counts as connected from its first use.
func (p *Panel) NewCable(address string) *Cable {
	c := &Cable{panel: p, address: address, writing: make(chan struct{}, 1)}
	c.changed.L = &c.mu
	p.Attach(panelEnd{c})
	return c
}

// PlugIn connects the cable, as its first Read or Write does.
func (c *Cable) PlugIn() {
	c.mu.Lock()
	first := !c.used && !c.closed
	c.used = true
	c.mu.Unlock()
	if first {
		c.panel.Receive() // sends what was held for a host
	}
}

// Read waits for bytes from the panel. After Close it returns [io.EOF].
func (c *Cable) Read(buf []byte) (int, error) {
	c.PlugIn()
	c.mu.Lock()
	defer c.mu.Unlock()
	for {
		switch {
		case c.closed:
			return 0, io.EOF
		case !c.deadline.IsZero() && time.Until(c.deadline) <= 0:
			return 0, os.ErrDeadlineExceeded
		case c.unread.Len() > 0 || len(buf) == 0:
			return c.unread.Read(buf)
		}
		c.wait()
	}
}

func (c *Cable) wait() {
	if !c.deadline.IsZero() {
		defer time.AfterFunc(time.Until(c.deadline), func() { c.change(func() {}) }).Stop()
	}
	c.changed.Wait()
}

func (c *Cable) change(edit func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	edit()
	c.changed.Broadcast()
}

// Write sends bytes to the panel.
func (c *Cable) Write(data []byte) (int, error) {
	c.PlugIn()
	c.writing <- struct{}{}
	defer func() { <-c.writing }()
	switch {
	case !(panelEnd{c}).Status().Connected:
		return 0, io.ErrClosedPipe
	case c.panel.Status().Port.NinthBit:
		c.panel.Receive(slices.Collect(c.marks.All(data))...)
	default:
		c.panel.Receive(wire.Chunk{Data: data})
	}
	return len(data), nil
}

// SetReadDeadline makes Read fail after the deadline. The zero time means no deadline.
func (c *Cable) SetReadDeadline(deadline time.Time) error {
	c.change(func() { c.deadline = deadline })
	return nil
}

// Close ends Read and Write. The panel keeps running.
func (c *Cable) Close() error {
	c.change(func() { c.closed = true })
	c.panel.hostLeft()
	return nil
}

// panelEnd is the cable as a [Link].
type panelEnd struct{ c *Cable }

func (e panelEnd) Write(data []byte) (n int, err error) {
	c := e.c
	c.change(func() {
		switch {
		case c.closed:
			err = line.ErrNoPeer
		case c.unread.Len()+len(data) > maxUnread:
			err = line.ErrFull
		default:
			n, err = c.unread.Write(data)
		}
	})
	return n, err
}

func (e panelEnd) Status() line.Status {
	e.c.mu.Lock()
	defer e.c.mu.Unlock()
	return line.Status{Address: e.c.address, Connected: e.c.used && !e.c.closed}
}

func (panelEnd) Configure(wire.Port) error { return nil }
func (panelEnd) SetRTS(bool)               {}
