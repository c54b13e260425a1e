package line

import (
	"errors"
	"syscall"

	"golang.org/x/sys/unix"
)

func (t *tcpPeer) undelivered() (int, error)    { return outputQueue(t.raw) }
func (r *remotePeer) undelivered() (int, error) { return r.tcp.undelivered() }
func (t *tty) undelivered() (int, error)        { return outputQueue(t.raw) }

// outputQueue returns what a terminal has not sent, or a socket has not had acknowledged.
func outputQueue(raw syscall.RawConn) (n int, err error) {
	closed := raw.Control(func(fd uintptr) { n, err = unix.IoctlGetInt(int(fd), unix.TIOCOUTQ) })
	return n, errors.Join(closed, err)
}

func (v *ptyVisit) undelivered() (int, error) {
	v.pty.mu.Lock()
	defer v.pty.mu.Unlock()
	if v.over {
		return v.discarded, nil
	}
	return v.pty.unreadByClient()
}

// unreadByClient is called with mu held.
func (p *pty) unreadByClient() (int, error) {
	poll(p.slave) // makes the kernel move bytes that were just written to where they are counted
	return unix.IoctlGetInt(p.slave, unix.TIOCINQ)
}
