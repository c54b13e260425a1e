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

// A ptyVisit lasts from a client's first open to the last close.
type ptyVisit struct {
	pty       *pty
	over      bool // guarded by pty.mu
	discarded int  // bytes that the client left unread; guarded by pty.mu
	heard     bool

	visit   *visit
	lookDue atomic.Bool
}

func (v *ptyVisit) String() string { return "the program on " + v.pty.address() }

func (v *ptyVisit) inputWaits() bool { return v.pty.master.inputWaits() }

func (v *ptyVisit) state() (over, succeeded bool) {
	v.pty.mu.Lock()
	defer v.pty.mu.Unlock()
	return v.over, v.pty.visit != v
}

func (v *ptyVisit) receive(buf []byte) (wire.Chunk, error) {
	p := v.pty
	data := p.carried
	p.carried = nil
	if data == nil {
		n, err := v.read(buf)
		if err != nil {
			return wire.Chunk{}, err
		}
		data = buf[:n]
	}
	// An open is queued before its client can write, so after catching up we
	// know whether these bytes may be a newer client's, who must get the reply.
	p.watcher.catchUp()
	if _, succeeded := v.state(); succeeded {
		p.carried = slices.Clone(data)
		return wire.Chunk{}, io.EOF
	}
	if !v.heard {
		v.heard = true
		v.look(true)
	}
	v.lookSoon()
	return wire.Chunk{Data: data}, nil
}

// read returns io.EOF once the visit is over and all of its bytes are read.
func (v *ptyVisit) read(buf []byte) (n int, err error) {
	master := v.pty.master
	for {
		if over, _ := v.state(); over {
			break
		}
		n, err = master.Read(buf)
		if errors.Is(err, unix.EIO) {
			// A hang-up, seen while hasClient had let go of the slave.
			v.pty.watcher.catchUp()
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

// tryWrite holds the lock so that no byte can follow the flush at a visit's end.
func (v *ptyVisit) tryWrite(data []byte) (int, error) {
	v.pty.mu.Lock()
	defer v.pty.mu.Unlock()
	if v.over {
		return 0, ErrNoPeer
	}
	return v.pty.inline.tryWrite(data)
}

func (v *ptyVisit) Write(data []byte) (sent int, err error) {
	master := v.pty.master
	for {
		waitErr := master.raw.Write(func(uintptr) bool {
			for n := 1; n > 0 && sent < len(data); sent += n {
				n, err = v.tryWrite(data[sent:])
			}
			return err != nil || sent == len(data)
		})
		if errors.Is(waitErr, os.ErrDeadlineExceeded) {
			if waitErr = master.SetWriteDeadline(time.Time{}); waitErr == nil {
				continue
			}
		}
		return sent, errors.Join(err, waitErr)
	}
}

func (v *ptyVisit) Close() error {
	v.pty.mu.Lock()
	defer v.pty.mu.Unlock()
	v.over = true
	v.pty.wake()
	return nil
}
