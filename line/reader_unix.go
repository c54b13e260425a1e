//go:build unix

package line

import (
	"errors"
	"io"
	"os"
	"sync/atomic"
	"syscall"

	"golang.org/x/sys/unix"
)

// A trackedReader reads a non-blocking descriptor, and can tell other goroutines
// whether bytes have arrived that its caller has not processed yet.
type trackedReader struct {
	raw     syscall.RawConn
	attempt func(fd uintptr) bool
	busy    atomic.Bool // set before a read, and cleared when a later read finds nothing
	// mayStall is for a serial port, where even a non-blocking read waits while the driver
	// changes the settings.
	mayStall bool

	// The current read's arguments and results are fields to avoid an allocation.
	buf []byte
	n   int
	err error
}

func newTrackedReader(_ io.Reader, raw syscall.RawConn) *trackedReader {
	r := &trackedReader{raw: raw}
	r.attempt = func(fd uintptr) bool {
		r.busy.Store(true)
		for r.err = syscall.EINTR; errors.Is(r.err, syscall.EINTR); {
			if r.mayStall {
				r.n, r.err = syscall.Read(int(fd), r.buf)
			} else {
				r.n, r.err = readNow(fd, r.buf)
			}
		}
		empty := errors.Is(r.err, syscall.EAGAIN)
		r.busy.Store(!empty)
		return !empty
	}
	return r
}

func (r *trackedReader) read(buf []byte) (int, error) {
	r.buf = buf
	err := r.raw.Read(r.attempt)
	if err == nil && r.n > 0 {
		return r.n, nil
	}
	r.busy.Store(false)
	switch {
	case err != nil:
		return 0, err
	case r.err != nil:
		return 0, os.NewSyscallError("read", r.err)
	}
	return 0, io.EOF
}

// inputPending asks the kernel first, so that it cannot miss bytes that the reader
// takes between the two checks.
func (r *trackedReader) inputPending() bool {
	var events int16
	_ = r.raw.Control(func(fd uintptr) { events = poll(int(fd)) }) // a closed descriptor has no input
	return events&unix.POLLIN != 0 || r.busy.Load()
}

// poll returns the descriptor's current events without waiting.
func poll(fd int) int16 {
	fds := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}
	for {
		if _, err := unix.Poll(fds, 0); !errors.Is(err, unix.EINTR) {
			return fds[0].Revents
		}
	}
}
