package line

import (
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// lookDelay is how soon after a client's open or bytes its settings are read.
// A pty does not announce them, and reading them for each byte would be slow.
const lookDelay = 100 * time.Millisecond

func (v *ptyVisit) isPlain() bool { return true }

func (v *ptyVisit) begin(visit *visit) {
	v.visit = visit
	v.lookSoon()
}

func (v *ptyVisit) lookSoon() {
	if v.lookDue.CompareAndSwap(false, true) {
		time.AfterFunc(lookDelay, func() {
			v.lookDue.Store(false)
			v.look()
		})
	}
}

// look reports how the client has set the pty, and readies that for its next change.
func (v *ptyVisit) look() {
	var far Far
	v.pty.mu.Lock()
	err := ErrNoPeer
	if !v.over {
		err = v.pty.master.control(func(fd int) error {
			return editTermios(fd, func(t *unix.Termios) {
				far = Far{Port: wire.Port{Baud: int(t.Ospeed)}, ObeysXOFF: t.Iflag&unix.IXON != 0}
				clearLocal(t)
			})
		})
	}
	v.pty.mu.Unlock()
	if err == nil {
		v.visit.report(far)
	}
}

// configure gives the pty the port's speed, which a client that sets none keeps.
func (p *pty) configure(port wire.Port) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.baud = port.Baud; p.clients.open > 0 {
		return nil
	}
	return p.master.control(func(fd int) error { return editTermios(fd, p.rest) })
}

// rest is how a pty is set between clients.
func (p *pty) rest(t *unix.Termios) {
	makeRaw(t)
	setPort(t, wire.Port{Baud: p.baud, Format: wire.Format8N1})
	clearLocal(t)
}
