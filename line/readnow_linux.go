package line

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// readNow reads a descriptor that never makes its reader wait, and so does not tell Go's scheduler.
// Telling it wakes the scheduler's monitor thread, which is a quarter of the cost when bytes
// arrive one by one.
func readNow(fd uintptr, p []byte) (int, error) {
	n, _, errno := unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)))
	if errno != 0 {
		return 0, errno
	}
	return int(n), nil
}
