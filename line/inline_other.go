//go:build !unix

package line

import "syscall"

// An inlineWriter writes nothing on a system with no non-blocking write, so all bytes are queued.
type inlineWriter struct{}

func newInlineWriter(syscall.RawConn) *inlineWriter { return &inlineWriter{} }

func (*inlineWriter) tryWrite([]byte) (int, error) { return 0, nil }
