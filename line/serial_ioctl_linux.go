package line

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// ioctl makes a request whose argument is a struct for which x/sys has no call.
func ioctl[T any](fd int, request uintptr, argument *T) error {
	_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(fd), request, uintptr(unsafe.Pointer(argument)))
	if errno != 0 {
		return errno
	}
	return nil
}

// errorCounts is struct serial_icounter_struct of linux/serial.h.
type errorCounts struct {
	_              [8]uint32
	parity, breaks uint32
	_              [10]uint32
}

// serialInfo is struct serial_struct of linux/serial.h, with room for its longest form.
type serialInfo struct {
	_     [4]uint32
	flags uint32
	_     [13]uint32
}

const asyncLowLatency = 1 << 13

// setLowLatency makes an FTDI chip deliver bytes after 1 ms instead of 16. It reports
// whether it changed the setting.
func setLowLatency(fd int, on bool) (changed bool) {
	var info serialInfo
	if ioctl(fd, unix.TIOCGSERIAL, &info) != nil || (info.flags&asyncLowLatency != 0) == on {
		return false
	}
	info.flags ^= asyncLowLatency
	return ioctl(fd, unix.TIOCSSERIAL, &info) == nil
}
