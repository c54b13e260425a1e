package faceplatetest

import (
	"bytes"
	"io"
	"os"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxUnread is how many bytes wait for Read. More are lost, with a warning.
const maxUnread = 1 << 20

// Read waits for bytes from the panel. After Close it returns [io.EOF].
func (p *Panel) Read(buf []byte) (int, error) {
	p.plugIn()
	return p.cable.read(buf)
}

// Write sends bytes to the panel. Under timing=instant they are executed when
// it returns. Where the port has a ninth bit, FF 00 X is X with that bit set,
// and FF FF is FFh, as on a pty.
func (p *Panel) Write(data []byte) (int, error) {
	p.plugIn()
	c := p.cable
	c.writing <- struct{}{}
	defer func() { <-c.writing }()
	if !c.Status().Connected {
		return 0, io.ErrClosedPipe
	}
	if !p.panel.Status().Port.NinthBit {
		p.panel.Receive(wire.Chunk{Data: data})
		return len(data), nil
	}
	for rest := data; len(rest) > 0; {
		chunk, n := c.marks.Next(rest)
		if rest = rest[n:]; len(chunk.Data) > 0 {
			p.panel.Receive(chunk)
		}
	}
	return len(data), nil
}

// Close ends Read and Write. The panel runs on, so the test can still check it.
func (p *Panel) Close() error {
	p.cable.close()
	return nil
}

// SetReadDeadline makes Read, even one that is waiting, fail from then on with
// [os.ErrDeadlineExceeded]. The zero time means never.
func (p *Panel) SetReadDeadline(deadline time.Time) error {
	c := p.cable
	c.mu.Lock()
	defer c.mu.Unlock()
	c.deadline = deadline
	c.changed.Broadcast()
	return nil
}

// plugIn waits for the first use, so that a reset byte is kept for a pty or a socket.
func (p *Panel) plugIn() {
	c := p.cable
	c.mu.Lock()
	first := !c.used && !c.closed
	c.used = true
	c.mu.Unlock()
	if first {
		p.panel.Receive(wire.Chunk{}) // releases what has waited for a host
	}
}

// cable is the panel's line in memory.
type cable struct {
	writing chan struct{} // a lock that synctest's clock can run past
	marks   wire.Unmarker // guarded by writing

	mu           sync.Mutex
	changed      sync.Cond
	unread       bytes.Buffer
	deadline     time.Time
	used, closed bool
}

func newCable() *cable {
	c := &cable{writing: make(chan struct{}, 1)}
	c.changed.L = &c.mu
	return c
}

func (c *cable) read(buf []byte) (int, error) {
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

func (c *cable) wait() {
	if !c.deadline.IsZero() {
		defer time.AfterFunc(time.Until(c.deadline), func() {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.changed.Broadcast()
		}).Stop()
	}
	c.changed.Wait()
}

func (c *cable) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closed = true
	c.changed.Broadcast()
}

func (c *cable) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.closed:
		return 0, line.ErrNoPeer
	case c.unread.Len()+len(data) > maxUnread:
		return 0, line.ErrFull
	}
	c.changed.Broadcast()
	return c.unread.Write(data)
}

func (c *cable) Status() line.Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	return line.Status{Connected: c.used && !c.closed}
}

func (*cable) Configure(wire.Port) error { return nil }
func (*cable) SetRTS(bool)               {}
