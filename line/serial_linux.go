package line

import (
	"errors"
	"fmt"
	"os"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

const permissionCure = "join the port's group (sudo usermod -aG dialout $USER; uucp on Arch) and log in again"

type serialPort struct {
	*tty
	*inlineWriter
}

func openSerialPort(path string, settings wire.Port) (*serialPort, error) {
	t, err := openTTY(path)
	if err != nil {
		return nil, explainOpen(err)
	}
	port := &serialPort{t, newInlineWriter(t.raw)}
	if err := t.control(claim); err != nil {
		t.Close()
		return nil, explainOpen(err)
	}
	if err := port.configure(settings); err != nil {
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
	err := p.control(func(fd int) error {
		if err := editTermios(fd, func(t *unix.Termios) { makeRaw(t); setPort(t, settings) }); err != nil {
			return err
		}
		// A driver does not refuse a rate: it picks another and writes that back.
		got, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
		if err != nil {
			return err
		}
		const tolerance = 0.03
		if ratio := float64(got.Ospeed) / float64(settings.Baud); ratio < 1-tolerance || ratio > 1+tolerance {
			return fmt.Errorf("its driver chose %d baud", got.Ospeed)
		}
		return nil
	})
	if err != nil {
		return refusedSettings(settings, err)
	}
	return nil
}

func (p *serialPort) receive(buf []byte) (wire.Chunk, error) {
	n, err := p.Read(buf)
	return wire.Chunk{Data: buf[:n]}, err
}

func (p *serialPort) Close() error {
	// A pty stays exclusive after its last close. An unplugged port refuses the call.
	_ = p.control(func(fd int) error { return unix.IoctlSetInt(fd, unix.TIOCNXCL, 0) })
	return p.tty.Close()
}
