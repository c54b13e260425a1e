package line

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// readNow reads without telling Go's scheduler. Telling it wakes the scheduler's monitor thread,
// which is a quarter of the cost when bytes arrive one by one.
//
// A read that waited would hold up the garbage collector, and with it every goroutine. So fd must
// be non-blocking, and must not be a serial port. A pty's master will do: it waits only for the
// kernel to pass on bytes that are already written (tty_buffer_flush_work in n_tty.c).
func readNow(fd uintptr, p []byte) (int, error) {
	n, _, errno := unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)))
	if errno != 0 {
		return 0, errno
	}
	return int(n), nil
}
