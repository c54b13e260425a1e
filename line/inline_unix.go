//go:build unix

package line

import (
	"errors"
	"syscall"
)

// An inlineWriter writes to a non-blocking descriptor without waiting for it. It is for
// one caller at a time, and keeps the arguments in fields to avoid an allocation for each
// write.
type inlineWriter struct {
	raw     syscall.RawConn
	attempt func(fd uintptr)
	data    []byte
	n       int
	err     error
}

func newInlineWriter(raw syscall.RawConn) *inlineWriter {
	w := &inlineWriter{raw: raw}
	w.attempt = func(fd uintptr) { w.n, w.err = syscall.Write(int(fd), w.data) }
	return w
}

func (w *inlineWriter) tryWrite(p []byte) (int, error) {
	w.data = p
	err := w.raw.Control(w.attempt)
	w.data = nil
	switch {
	case err != nil:
		return 0, err
	case w.err == nil:
		return w.n, nil
	case errors.Is(w.err, syscall.EAGAIN), errors.Is(w.err, syscall.EINTR):
		return 0, nil
	}
	return 0, w.err
}
