//go:build !unix

package line

import "syscall"

// An inlineWriter leaves everything to the queue, for want of a non-blocking write.
type inlineWriter struct{}

func newInlineWriter(syscall.RawConn) *inlineWriter { return &inlineWriter{} }

func (*inlineWriter) tryWrite([]byte) (int, error) { return 0, nil }
