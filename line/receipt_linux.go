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

var errStillReading = errors.New("the client has not read everything")

// undelivered can only tell all or nothing while the client is there: the kernel
// leaves bytes that were just written out of its count, unless that is zero.
func (v *ptyVisit) undelivered() (int, error) {
	v.pty.mu.Lock()
	defer v.pty.mu.Unlock()
	if v.over {
		return v.discarded, nil
	}
	readable := poll(v.pty.slave)&unix.POLLIN != 0
	if n, err := unix.IoctlGetInt(v.pty.slave, unix.TIOCINQ); readable || n > 0 || err != nil {
		return 0, errStillReading
	}
	return 0, nil
}

// discardUnread returns how many bytes a client has left behind. The caller holds mu.
func (p *pty) discardUnread() (total int) {
	buf := make([]byte, readBufferSize)
	for {
		n, _ := unix.Read(p.slave, buf) // an error says that there are no more
		if n <= 0 {
			return total
		}
		total += n
	}
}
