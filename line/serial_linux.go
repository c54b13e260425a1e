package line

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/internal/runtime/ttyinfo"
	"github.com/faceplate-hmi/faceplate/wire"
)

const permissionAdvice = "join the port's group (sudo usermod -aG dialout $USER; uucp on Arch) and log in again"

// A serialPort is an open serial device.
type serialPort struct {
	*tty
	*inlineWriter
	input   serialInput
	driver  driver
	host    bool
	virtual bool // it is a pty, which has no parity

	warnings   []string     // what may go wrong with the latest settings
	lowLatency bool         // we have turned it on
	undoRS485  func()       // may be nil
	found      unix.Termios // the settings before we opened it
}

func openSerialPort(path string, settings wire.Port, o Options) (*serialPort, error) {
	port := &serialPort{host: o.Host}
	if device, ok := ttyinfo.DeviceNumber(path); ok {
		port.driver, port.virtual = driverAt(ttyinfo.SysfsPath(device)), isPTYDevice(device)
		if err := port.driver.checkSettings(settings, o.Host); err != nil {
			return nil, refusedSettings(settings, err)
		}
		if !o.Force {
			if err := checkFree(path, device); err != nil {
				return nil, err
			}
		}
	}
	t, err := openTTYWith(path, port.claim)
	if errors.Is(err, os.ErrPermission) {
		return nil, explainDenied(path)
	} else if err != nil {
		return nil, explainOpen(err)
	}
	t.mayStall = true
	port.tty, port.inlineWriter = t, newInlineWriter(t.raw)
	if err := port.prepare(settings, o.RS485); err != nil {
		port.Close()
		return nil, err
	}
	return port, nil
}

// claim takes both locks in common use, since TIOCEXCL alone does not stop root. It also
// turns off the echo with which the kernel opens a port. That must happen at once, or the
// bytes that arrive are sent back.
func (p *serialPort) claim(fd int) error {
	t, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
	if err != nil {
		return errNotSerial
	}
	if err := unix.Flock(fd, unix.LOCK_EX|unix.LOCK_NB); err != nil {
		return err
	}
	p.found = *t
	if t.Lflag&unix.ECHO != 0 && !p.virtual {
		makeRaw(t)
		err = errors.Join(unix.IoctlSetTermios(fd, unix.TCSETS2, t), unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCOFLUSH))
	}
	return errors.Join(err, unix.IoctlSetInt(fd, unix.TIOCEXCL, 0))
}

func (p *serialPort) prepare(settings wire.Port, rs485 bool) (err error) {
	if rs485 {
		p.undoRS485, err = enableRS485(p)
		if err != nil {
			return fmt.Errorf("%s %w", p.driver, err)
		}
	}
	if err := p.configure(settings); err != nil {
		return err
	}
	if !p.virtual { // discard input that was received with other settings
		err = p.control(func(fd int) error { return unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCIFLUSH) })
	}
	p.input.counts, p.input.seen = p.errorCounts, p.errorCounts()
	return err
}

func explainOpen(err error) error {
	switch cause := rootCause(err); {
	case errors.Is(cause, os.ErrNotExist), errors.Is(cause, unix.ENODEV),
		errors.Is(cause, unix.ENXIO), errors.Is(cause, unix.EIO):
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
	if err := p.driver.checkSettings(settings, p.host); err != nil {
		return refusedSettings(settings, err)
	}
	p.warnings = nil
	if warning := p.driver.warning(settings, p.host); warning != "" {
		p.warnings = append(p.warnings, warning)
	}
	mode, inputFlags := p.inputFor(settings)
	var asked unix.Termios
	err := p.control(func(fd int) error {
		err := editTermios(fd, func(t *unix.Termios) {
			makeRaw(t)
			setPort(t, settings)
			t.Iflag = inputFlags
			asked = *t
		})
		if err != nil {
			return err
		}
		if settings.NinthBit && p.driver.name == ftdiDriver && !p.lowLatency {
			p.lowLatency = setLowLatency(fd, true) // so that two bus messages do not share a USB packet
		}
		got, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
		if err != nil {
			return err
		}
		return p.checkApplied(&asked, got)
	})
	if err == nil && settings.Handshake && !p.host {
		if _, noCTS := p.cts(); noCTS != nil {
			err = errors.New("the panel is set to wait for CTS, and it has no modem lines")
		}
	}
	if err != nil {
		return refusedSettings(settings, err)
	}
	p.input.mode.Store(int32(mode))
	return nil
}

// checkApplied compares the settings with those read back. A driver returns no error for
// settings that it lacks, but silently picks others.
func (p *serialPort) checkApplied(asked, got *unix.Termios) error {
	const tolerance = 0.03
	ratio, lost := float64(got.Ospeed)/float64(asked.Ospeed), got.Cflag^asked.Cflag
	switch {
	case ratio < 1-tolerance || ratio > 1+tolerance:
		return fmt.Errorf("%s chose %d baud", p.driver, got.Ospeed)
	case p.virtual:
	case lost&unix.CMSPAR != 0:
		return fmt.Errorf("%s has no mark and space parity: use another adapter", p.driver)
	case lost&(unix.CSIZE|unix.PARENB|unix.PARODD) != 0:
		return fmt.Errorf("%s lacks that format: use another adapter", p.driver)
	case lost&asked.Cflag&unix.CSTOPB != 0: // most receivers check only the first stop bit
		p.warnings = append(p.warnings, fmt.Sprintf("%s sends one stop bit instead of two: "+
			"if the other end loses bytes, use another port", p.driver))
	}
	return nil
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
	// If the port is unplugged, the reader gets the error.
	_ = p.control(func(fd int) error { return unix.IoctlSetPointerInt(fd, request, unix.TIOCM_RTS) })
}

// restore gives the port the settings that it was found with. They may include echo, so the port
// must be closed at once.
func (p *serialPort) restore() error {
	return p.control(func(fd int) error {
		return errors.Join(unix.IoctlSetTermios(fd, unix.TCSETS2, &p.found),
			unix.IoctlSetInt(fd, unix.TCFLSH, unix.TCOFLUSH))
	})
}

// Close leaves the port raw, so that it does not echo when it is next opened.
func (p *serialPort) Close() error {
	if p.undoRS485 != nil {
		p.undoRS485()
	}
	_ = p.control(func(fd int) error { // an unplugged port refuses these calls
		if p.lowLatency {
			setLowLatency(fd, false)
		}
		return unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) // a pty stays exclusive after its last close
	})
	return p.tty.Close()
}
