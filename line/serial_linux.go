package line

import (
	"errors"
	"fmt"
	"os"
	"sync/atomic"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

const permissionCure = "join the port's group (sudo usermod -aG dialout $USER; uucp on Arch) and log in again"

type serialPort struct {
	*tty
	*inlineWriter
	host    bool
	virtual bool // a pty, which has no parity

	marking atomic.Bool // PARMRK is on
	marks   wire.Unmarker
	unread  []byte
}

func openSerialPort(path string, settings wire.Port, o Options) (*serialPort, error) {
	t, err := openTTY(path)
	if err != nil {
		return nil, explainOpen(err)
	}
	port := &serialPort{tty: t, inlineWriter: newInlineWriter(t.raw), host: o.Host}
	if err := t.control(claim); err != nil {
		t.Close()
		return nil, explainOpen(err)
	}
	err = t.control(func(fd int) error {
		if port.virtual = isPTY(fd); o.RS485 {
			return enableRS485(fd)
		}
		return nil
	})
	if err == nil {
		err = port.configure(settings)
	}
	if err != nil {
		port.Close()
		return nil, err
	}
	return port, nil
}

// claim takes both locks in common use. TIOCEXCL alone does not stop root.
func claim(fd int) error {
	if _, err := unix.IoctlGetTermios(fd, unix.TCGETS2); err != nil {
		return errNotSerial
	}
	if err := unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB); err != nil {
		return err
	}
	return unix.IoctlSetInt(fd, unix.TIOCEXCL, 0)
}

func explainOpen(err error) error {
	switch cause := rootCause(err); {
	case errors.Is(cause, os.ErrNotExist), errors.Is(cause, unix.ENODEV), errors.Is(cause, unix.ENXIO), errors.Is(cause, unix.EIO):
		return errAbsent
	case errors.Is(cause, os.ErrPermission):
		return errDenied
	case errors.Is(cause, unix.EBUSY), errors.Is(cause, unix.EWOULDBLOCK):
		return errBusy
	case errors.Is(cause, unix.EISDIR):
		return errNotSerial
	default:
		return cause
	}
}

func (p *serialPort) configure(settings wire.Port) error {
	marking := !p.host && (settings.ParityErrors || settings.NinthBit && !p.virtual)
	var asked unix.Termios
	err := p.control(func(fd int) error {
		err := editTermios(fd, func(t *unix.Termios) {
			makeRaw(t)
			setPort(t, settings)
			if marking {
				t.Iflag = unix.INPCK | unix.PARMRK | unix.IGNBRK
			}
			asked = *t
		})
		if err != nil {
			return err
		}
		return p.checkTaken(fd, &asked)
	})
	if err == nil && settings.Handshake && !p.host {
		if _, err = p.cts(); err != nil {
			err = errors.New("the panel is set to wait for CTS, and it has no modem lines")
		}
	}
	if err != nil {
		return refusedSettings(settings, err)
	}
	p.marking.Store(marking)
	return nil
}

// checkTaken reads the settings back, since a driver refuses none: it picks others.
func (p *serialPort) checkTaken(fd int, asked *unix.Termios) error {
	got, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
	if err != nil {
		return err
	}
	const tolerance = 0.03
	ratio, lost := float64(got.Ospeed)/float64(asked.Ospeed), got.Cflag^asked.Cflag
	switch {
	case ratio < 1-tolerance || ratio > 1+tolerance:
		return fmt.Errorf("its driver chose %d baud", got.Ospeed)
	case p.virtual:
	case lost&unix.CMSPAR != 0:
		return errors.New("its driver has no mark and space parity: use another adapter")
	case lost&(unix.CSIZE|unix.PARENB|unix.PARODD) != 0:
		return errors.New("its driver lacks that format: use another adapter")
	}
	return nil
}

// switchTo changes the format once all that was written has left.
func (p *serialPort) switchTo(settings wire.Port) error {
	return p.control(func(fd int) error {
		t, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
		if err != nil {
			return err
		}
		setPort(t, settings)
		for {
			if err := unix.IoctlSetTermios(fd, unix.TCSETSW2, t); !errors.Is(err, unix.EINTR) {
				return err
			}
		}
	})
}

func (p *serialPort) isPlain() bool { return p.virtual }

func (p *serialPort) cts() (ready bool, err error) {
	err = p.control(func(fd int) error {
		bits, err := unix.IoctlGetInt(fd, unix.TIOCMGET)
		ready = bits&unix.TIOCM_CTS != 0
		return err
	})
	return ready, err
}

func (p *serialPort) setRTS(ready bool) {
	request := uint(unix.TIOCMBIC)
	if ready {
		request = unix.TIOCMBIS
	}
	// The reader notices a port that has gone.
	_ = p.control(func(fd int) error { return unix.IoctlSetPointerInt(fd, request, unix.TIOCM_RTS) })
}

func (p *serialPort) receive(buf []byte) (wire.Chunk, error) {
	if len(p.unread) == 0 {
		n, err := p.Read(buf)
		if err != nil || !p.marking.Load() {
			return wire.Chunk{Data: buf[:n]}, err
		}
		p.unread = buf[:n]
	}
	c, n := p.marks.Next(p.unread)
	p.unread = p.unread[n:]
	return c, nil
}

func (p *serialPort) Close() error {
	// A pty stays exclusive after its last close. An unplugged port refuses the call.
	_ = p.control(func(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) })
	return p.tty.Close()
}
