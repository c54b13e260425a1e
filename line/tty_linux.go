package line

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/faceplate-hmi/faceplate/wire"
)

// A tty is a terminal device that uses Go's poller. Do not call its Fd, which may make it blocking.
type tty struct {
	*os.File
	*trackedReader
	raw syscall.RawConn
}

func openTTY(path string) (*tty, error) {
	return openTTYWith(path, func(int) error { return nil })
}

// openTTYWith calls first immediately after the open, before Go adds the file to its poller.
func openTTYWith(path string, first func(fd int) error) (*tty, error) {
	fd, err := -1, error(unix.EINTR)
	for errors.Is(err, unix.EINTR) {
		fd, err = unix.Open(path, unix.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	}
	if err != nil {
		return nil, &os.PathError{Op: "open", Path: path, Err: err}
	}
	if err := first(fd); err != nil {
		unix.Close(fd)
		return nil, err
	}
	file := os.NewFile(uintptr(fd), path)
	raw, err := file.SyscallConn()
	if err != nil {
		file.Close()
		return nil, err
	}
	return &tty{file, newTrackedReader(file, raw), raw}, nil
}

func (t *tty) Read(buf []byte) (int, error) { return t.read(buf) }

// control calls do with the descriptor, which stays open meanwhile.
func (t *tty) control(do func(fd int) error) (err error) {
	if closed := t.raw.Control(func(fd uintptr) { err = do(int(fd)) }); closed != nil {
		return closed
	}
	return err
}

// editTermios writes the settings only if edit changed them, since a write could undo a
// client's concurrent change.
func editTermios(fd int, edit func(*unix.Termios)) error {
	t, err := unix.IoctlGetTermios(fd, unix.TCGETS2)
	if err != nil {
		return err
	}
	before := *t
	edit(t)
	if *t == before {
		return nil
	}
	return unix.IoctlSetTermios(fd, unix.TCSETS2, t)
}

// isPTYDevice recognises the slave of a pty by its major number (the kernel's devices.txt).
func isPTYDevice(device uint64) bool {
	const first, last = 136, 143
	return first <= unix.Major(device) && unix.Major(device) <= last
}

// makeRaw lets every byte through unchanged.
func makeRaw(t *unix.Termios) {
	t.Iflag, t.Oflag, t.Lflag = 0, 0, 0
	t.Cc[unix.VMIN], t.Cc[unix.VTIME] = 1, 0
}

var (
	// A rate that has a B constant is set with it, since stty and old drivers know no other way.
	namedRates = map[int]uint32{
		50: unix.B50, 75: unix.B75, 110: unix.B110, 150: unix.B150, 200: unix.B200, 300: unix.B300,
		600: unix.B600, 1200: unix.B1200, 1800: unix.B1800, 2400: unix.B2400, 4800: unix.B4800,
		9600: unix.B9600, 19200: unix.B19200, 38400: unix.B38400, 57600: unix.B57600,
		115200: unix.B115200, 230400: unix.B230400, 460800: unix.B460800, 921600: unix.B921600,
	}
	sizeFlags   = map[int]uint32{5: unix.CS5, 6: unix.CS6, 7: unix.CS7, 8: unix.CS8}
	stopFlags   = map[int]uint32{2: unix.CSTOPB}
	parityFlags = map[wire.Parity]uint32{
		wire.EvenParity:  unix.PARENB,
		wire.OddParity:   unix.PARENB | unix.PARODD,
		wire.MarkParity:  unix.PARENB | unix.CMSPAR | unix.PARODD,
		wire.SpaceParity: unix.PARENB | unix.CMSPAR,
	}
)

func setPort(t *unix.Termios, p wire.Port) {
	rate, named := namedRates[p.Baud]
	if !named {
		rate = unix.BOTHER
	}
	t.Cflag = t.Cflag&unix.HUPCL | unix.CREAD | unix.CLOCAL | rate |
		sizeFlags[p.Format.DataBits] | parityFlags[formatOf(p).Parity] | stopFlags[p.Format.StopBits]
	t.Ispeed, t.Ospeed = uint32(p.Baud), uint32(p.Baud)
}
