package line

import "golang.org/x/sys/unix"

// clientCount counts the open descriptors of a pty's slave, from inotify events.
type clientCount struct {
	open int
	// These count the events still to come from our own descriptor, which are to be ignored.
	ownOpens, ownCloses int
	// These are what happened since the last call of updateClient: the last descriptor was
	// closed, a first one was opened, or the count may be wrong.
	left, arrived, uncertain bool
}

// count records one inotify event, for updateClient to act on.
func (p *pty) count(mask uint32) {
	p.mu.Lock()
	defer p.mu.Unlock()
	c := &p.clients
	switch {
	case mask&unix.IN_Q_OVERFLOW != 0:
		c.ownOpens, c.ownCloses, c.uncertain = 0, 0, true
	case mask&unix.IN_OPEN != 0 && c.ownOpens > 0:
		c.ownOpens--
	case mask&unix.IN_CLOSE_NOWRITE != 0 && c.ownCloses > 0:
		c.ownCloses--
	case mask&unix.IN_OPEN != 0:
		c.arrived = c.arrived || c.open == 0
		c.open++
	case mask&unix.IN_CLOSE != 0:
		c.open = max(c.open-1, 0)
		c.left = c.left || c.open == 0
		// Two closes at the same instant can still arrive as one event.
		c.uncertain = c.open > 0
	}
}

// expectClient is called when bytes arrive with no known client, so an open was missed.
func (p *pty) expectClient() {
	p.mu.Lock()
	if !p.fresh {
		p.clients.open, p.clients.arrived, p.clients.uncertain = 1, true, true
	}
	p.mu.Unlock()
	p.updateClient()
}

// updateClient ends the current client and starts a new one, as the counted events require.
func (p *pty) updateClient() {
	p.mu.Lock()
	defer p.mu.Unlock()
	c := &p.clients
	if c.uncertain {
		if !p.hasClient() {
			c.open, c.left = 0, true
		} else if c.open == 0 {
			c.open, c.arrived = 1, true
		}
	}
	if c.left {
		if p.client != nil && !p.client.closed {
			p.client.closed = true
			p.client.discarded = p.discardUnread()
		}
		p.reset()
	}
	if c.arrived {
		p.client, p.fresh = &ptyClient{pty: p, closed: c.open == 0}, true
	}
	if c.left || c.arrived {
		p.wake()
	}
	c.left, c.arrived, c.uncertain = false, false, false
}

// hasClient asks the kernel whether anybody else has the slave open. It closes our own
// descriptor for a moment, since the master reports POLLHUP only when there is none.
func (p *pty) hasClient() bool {
	var exclusive int
	if p.slave != noFD {
		exclusive, _ = unix.IoctlGetInt(p.slave, unix.TIOCGEXCL)
		_ = unix.IoctlSetInt(p.slave, unix.TIOCNXCL, 0) // or we could not reopen it
		unix.Close(p.slave)
		p.clients.ownCloses++
	}
	present := false
	_ = p.master.control(func(fd int) error {
		present = poll(fd)&unix.POLLHUP == 0
		return nil
	})
	if p.holdSlave() == nil {
		p.clients.ownOpens++
		if exclusive != 0 {
			_ = unix.IoctlSetInt(p.slave, unix.TIOCEXCL, 0)
		}
	}
	return present
}

// reset undoes what a client may have left behind: unread bytes, terminal settings,
// stopped output and exclusive mode. It ignores errors, since it could do nothing about
// them.
func (p *pty) reset() {
	if p.slave == noFD && p.holdSlave() == nil {
		p.clients.ownOpens++
	}
	_ = unix.IoctlSetInt(p.slave, unix.TCFLSH, unix.TCIFLUSH)
	if p.clients.open > 0 {
		// The next client has already opened the pty, and may have set it.
		_ = editTermios(p.slave, clearLocal)
		return
	}
	_ = editTermios(p.slave, p.setIdle)
	_ = unix.IoctlSetInt(p.slave, unix.TCXONC, unix.TCOON)
	_ = unix.IoctlSetInt(p.slave, unix.TIOCNXCL, 0)
}

// clearLocal clears CLOCAL, so that a client's next tcsetattr changes something. A pty
// ignores parity and CS7, and glibc reports EINVAL if nothing else changed.
func clearLocal(t *unix.Termios) { t.Cflag &^= unix.CLOCAL }
