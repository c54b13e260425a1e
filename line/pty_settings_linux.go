package line

import (
	"time"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// settingsDelay is how long after a client opens or writes its settings are read. A pty
// does not report changes to them, and reading them for each byte would be slow.
const settingsDelay = 100 * time.Millisecond

func (c *ptyClient) isPlain() bool { return true }

func (c *ptyClient) attach(conn *connection) {
	c.conn = conn
	c.readSettingsSoon()
}

func (c *ptyClient) readSettingsSoon() {
	if c.readDue.CompareAndSwap(false, true) {
		time.AfterFunc(settingsDelay, func() {
			c.readDue.Store(false)
			c.readSettings(false)
		})
	}
}

// readSettings reports how the client has set the pty, and calls [clearLocal] for its next
// change. With hasBytes it does so even if the client has closed the pty, since the speed
// is still the one that those bytes were sent at.
func (c *ptyClient) readSettings(hasBytes bool) {
	var settings PeerSettings
	c.pty.mu.Lock()
	err := ErrNoPeer
	if !c.closed || hasBytes {
		err = c.pty.master.control(func(fd int) error {
			return editTermios(fd, func(t *unix.Termios) {
				settings = PeerSettings{Port: wire.Port{Baud: int(t.Ospeed)}, ObeysXOFF: t.Iflag&unix.IXON != 0}
				clearLocal(t)
			})
		})
	}
	c.pty.mu.Unlock()
	if err == nil {
		c.conn.report(settings)
	}
}

// configure gives the pty the port's speed, unless a client has set another.
func (p *pty) configure(port wire.Port) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.baud = port.Baud
	if p.clients.open > 0 {
		return nil
	}
	return p.master.control(func(fd int) error { return editTermios(fd, p.setIdle) })
}

// setIdle sets the pty as it should be between clients. A speed that a client has set is
// kept, as on a real port, where stty sets it for the programs that follow.
func (p *pty) setIdle(t *unix.Termios) {
	baud := int(t.Ospeed)
	if p.lastSet == 0 || baud == p.lastSet || baud == p.baud || baud == 0 {
		baud, p.lastSet = p.baud, p.baud
	}
	makeRaw(t)
	setPort(t, wire.Port{Baud: baud, Format: wire.Format8N1})
	clearLocal(t)
}
