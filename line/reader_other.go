//go:build !unix

package line

import (
	"io"
	"sync/atomic"
	"syscall"
)

// A trackedReader can tell other goroutines whether its caller is still processing the
// last bytes. On this system it cannot see bytes that wait in the kernel.
type trackedReader struct {
	source io.Reader
	busy   atomic.Bool
}

func newTrackedReader(source io.Reader, _ syscall.RawConn) *trackedReader {
	return &trackedReader{source: source}
}

func (r *trackedReader) read(buf []byte) (int, error) {
	r.busy.Store(false)
	n, err := r.source.Read(buf)
	r.busy.Store(n > 0)
	return n, err
}

func (r *trackedReader) inputPending() bool { return r.busy.Load() }
