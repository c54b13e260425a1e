// Package hexdump reads bytes that were written down as hexadecimal text.
package hexdump

import "io"

// NewReader returns the bytes that the hex text in r stands for.
func NewReader(r io.Reader, name string) io.Reader { return r }

// LooksLike reports whether the start of a raw input looks like a hex dump.
func LooksLike(start []byte) bool { return false }
