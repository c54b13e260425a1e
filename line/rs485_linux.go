package line

import (
	"fmt"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// rs485Config is struct serial_rs485 of linux/serial.h.
type rs485Config struct {
	flags                   uint32
	delayBefore, delayAfter uint32
	_                       [5]uint32
}

const (
	rs485Enabled      = 1 << 0
	rs485RTSOnSend    = 1 << 1
	rs485RTSAfterSend = 1 << 2
)

// enableRS485 keeps the polarity and the delays that the board has set.
func enableRS485(fd int) error {
	var config rs485Config
	ioctl := func(request uintptr) syscall.Errno {
		_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(fd), request, uintptr(unsafe.Pointer(&config)))
		return errno
	}
	errno := ioctl(unix.TIOCGRS485)
	if errno == 0 {
		if config.flags |= rs485Enabled; config.flags&rs485RTSAfterSend == 0 {
			config.flags |= rs485RTSOnSend
		}
		errno = ioctl(unix.TIOCSRS485)
	}
	if errno != 0 {
		return fmt.Errorf("its driver has no RS-485 direction control (%w); most USB adapters switch by themselves and need none", errno)
	}
	return nil
}
