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
			v.look(false)
		})
	}
}

// look reports how the client has set the pty, and readies that for its next change.
// With bytes in hand it looks even if the client has left, since its speed stays.
func (v *ptyVisit) look(hasBytes bool) {
	var far Far
	v.pty.mu.Lock()
	err := ErrNoPeer
	if !v.over || hasBytes {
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

// configure gives the pty the port's speed, unless a client has set another.
func (p *pty) configure(port wire.Port) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.baud = port.Baud; p.clients.open > 0 {
		return nil
	}
	return p.master.control(func(fd int) error { return editTermios(fd, p.rest) })
}

// rest is how a pty is set between clients. A speed that a client has set stays,
// as on a real port, where stty sets it for the programs that follow.
func (p *pty) rest(t *unix.Termios) {
	baud := int(t.Ospeed)
	if p.given == 0 || baud == p.given || baud == p.baud || baud == 0 {
		baud, p.given = p.baud, p.baud
	}
	makeRaw(t)
	setPort(t, wire.Port{Baud: baud, Format: wire.Format8N1})
	clearLocal(t)
}
