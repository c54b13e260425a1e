package line

import (
	"errors"
	"io"
	"os"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// A ptyClient is the peer on a pty. It lasts from the first open of the slave to the last close.
type ptyClient struct {
	pty       *pty
	closed    bool // the client has closed the pty; guarded by pty.mu
	discarded int  // bytes that the client left unread; guarded by pty.mu
	hasSent   bool // it has sent bytes; only the reader uses it

	conn    *connection
	readDue atomic.Bool
}

func (c *ptyClient) String() string { return "the program on " + c.pty.address() }

func (c *ptyClient) inputPending() bool { return c.pty.master.inputPending() }

func (c *ptyClient) state() (closed, replaced bool) {
	c.pty.mu.Lock()
	defer c.pty.mu.Unlock()
	return c.closed, c.pty.client != c
}

func (c *ptyClient) receive(buf []byte) (wire.Chunk, error) {
	p := c.pty
	data := p.carried
	p.carried = nil
	if data == nil {
		n, err := c.read(buf)
		if err != nil {
			return wire.Chunk{}, err
		}
		data = buf[:n]
	}
	// The event of an open is queued before that client can write. So after catching up
	// we know whether these bytes may be from a newer client, which must get the reply.
	p.watcher.catchUp()
	if _, replaced := c.state(); replaced {
		p.carried = slices.Clone(data)
		return wire.Chunk{}, io.EOF
	}
	if !c.hasSent {
		c.hasSent = true
		c.readSettings(true)
	}
	c.readSettingsSoon()
	return wire.Chunk{Data: data}, nil
}

// read returns io.EOF once the client has closed the pty and all of its bytes are read.
func (c *ptyClient) read(buf []byte) (n int, err error) {
	master := c.pty.master
	for {
		if closed, _ := c.state(); closed {
			break
		}
		n, err = master.Read(buf)
		if errors.Is(err, unix.EIO) {
			// The master sees a hang-up while hasClient has the slave closed.
			c.pty.watcher.catchUp()
			continue
		}
		if !errors.Is(err, os.ErrDeadlineExceeded) {
			return n, err
		}
		if err := master.SetReadDeadline(time.Time{}); err != nil {
			return 0, err
		}
	}
	err = master.control(func(fd int) (err error) {
		n, err = unix.Read(fd, buf)
		return err
	})
	if err != nil || n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

// tryWrite holds the lock, so that no byte is written after the flush that follows a
// close. Such a byte would reach the next client.
func (c *ptyClient) tryWrite(data []byte) (int, error) {
	c.pty.mu.Lock()
	defer c.pty.mu.Unlock()
	if c.closed {
		return 0, ErrNoPeer
	}
	return c.pty.inline.tryWrite(data)
}

func (c *ptyClient) Write(data []byte) (sent int, err error) {
	master := c.pty.master
	for {
		waitErr := master.raw.Write(func(uintptr) bool {
			for n := 1; n > 0 && sent < len(data); sent += n {
				n, err = c.tryWrite(data[sent:])
			}
			return err != nil || sent == len(data)
		})
		if errors.Is(waitErr, os.ErrDeadlineExceeded) {
			waitErr = master.SetWriteDeadline(time.Time{})
			if waitErr == nil {
				continue
			}
		}
		return sent, errors.Join(err, waitErr)
	}
}

func (c *ptyClient) Close() error {
	c.pty.mu.Lock()
	defer c.pty.mu.Unlock()
	c.closed = true
	c.pty.wake()
	return nil
}
