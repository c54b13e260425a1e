package line

import "golang.org/x/sys/unix"

// clientCount follows the opens and closes of a pty's slave.
type clientCount struct {
	open int
	// The events of our own descriptor that are still to come.
	ownOpens, ownCloses int
	// What the events since the last settle call for.
	left, arrived, doubtful bool
}

// count takes in one inotify event. The pty acts on it in settle.
func (p *pty) count(mask uint32) {
	p.mu.Lock()
	defer p.mu.Unlock()
	c := &p.clients
	switch {
	case mask&unix.IN_Q_OVERFLOW != 0:
		c.ownOpens, c.ownCloses, c.doubtful = 0, 0, true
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
		c.doubtful = c.open > 0
	}
}

// expectClient answers bytes that no visit accounts for.
func (p *pty) expectClient() {
	p.mu.Lock()
	if !p.fresh {
		p.clients.open, p.clients.arrived, p.clients.doubtful = 1, true, true
	}
	p.mu.Unlock()
	p.settle()
}

// settle ends and starts visits as the counted events require.
func (p *pty) settle() {
	p.mu.Lock()
	defer p.mu.Unlock()
	c := &p.clients
	if c.doubtful {
		if !p.hasClient() {
			c.open, c.left = 0, true
		} else if c.open == 0 {
			c.open, c.arrived = 1, true
		}
	}
	if c.left {
		if v := p.visit; v != nil && !v.over {
			v.over = true
			v.discarded = p.discardUnread()
		}
		p.tidy()
	}
	if c.arrived {
		p.visit, p.fresh = &ptyVisit{pty: p, over: c.open == 0}, true
	}
	if c.left || c.arrived {
		p.wake()
	}
	c.left, c.arrived, c.doubtful = false, false, false
}

// hasClient asks the kernel, by letting go of the slave for a moment.
func (p *pty) hasClient() bool {
	var exclusive int
	if p.slave != noFD {
		exclusive, _ = unix.IoctlGetInt(p.slave, unix.TIOCGEXCL)
		_ = unix.IoctlSetInt(p.slave, unix.TIOCNXCL, 0) // or we could not come back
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

// tidy removes the traces of a client. It does what it can: an error leaves
// nothing better to do.
func (p *pty) tidy() {
	if p.slave == noFD && p.holdSlave() == nil {
		p.clients.ownOpens++
	}
	_ = unix.IoctlSetInt(p.slave, unix.TCFLSH, unix.TCIFLUSH)
	if p.clients.open > 0 {
		// The next client is here already, and the settings may be its own.
		_ = editTermios(p.slave, clearLocal)
		return
	}
	_ = editTermios(p.slave, p.rest)
	_ = unix.IoctlSetInt(p.slave, unix.TCXONC, unix.TCOON)
	_ = unix.IoctlSetInt(p.slave, unix.TIOCNXCL, 0)
}

// clearLocal gives a client's next tcsetattr something to change. A pty drops
// parity and CS7, and glibc reports EINVAL if nothing else was new.
func clearLocal(t *unix.Termios) { t.Cflag &^= unix.CLOCAL }
