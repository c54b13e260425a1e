package line

import (
	"errors"
	"syscall"

	"golang.org/x/sys/unix"
)

func (t *tcpPeer) undelivered() (int, error)    { return outputQueue(t.raw) }
func (r *remotePeer) undelivered() (int, error) { return r.tcp.undelivered() }
func (t *tty) undelivered() (int, error)        { return outputQueue(t.raw) }

// outputQueue returns how many bytes a terminal has not sent, or a socket's peer has not acknowledged.
func outputQueue(raw syscall.RawConn) (n int, err error) {
	closed := raw.Control(func(fd uintptr) { n, err = unix.IoctlGetInt(int(fd), unix.TIOCOUTQ) })
	return n, errors.Join(closed, err)
}

var errStillReading = errors.New("the client has not read everything")

// undelivered returns an error while a connected client has any unread bytes. It cannot
// count them: the kernel's count leaves out bytes that were just written, unless it would
// be zero.
func (c *ptyClient) undelivered() (int, error) {
	c.pty.mu.Lock()
	defer c.pty.mu.Unlock()
	if c.closed {
		return c.discarded, nil
	}
	readable := poll(c.pty.slave)&unix.POLLIN != 0
	if n, err := unix.IoctlGetInt(c.pty.slave, unix.TIOCINQ); readable || n > 0 || err != nil {
		return 0, errStillReading
	}
	return 0, nil
}

// discardUnread discards the bytes that a client did not read, and counts them. The caller holds mu.
func (p *pty) discardUnread() (total int) {
	buf := make([]byte, readBufferSize)
	for {
		n, _ := unix.Read(p.slave, buf) // an error means that there are no more
		if n <= 0 {
			return total
		}
		total += n
	}
}
