package wire

import (
	"bytes"
	"iter"
)

// A stream with no room for a ninth bit spells it as Linux's PARMRK does: FF 00 X
// is a marked X, and FF FF is FFh.
const (
	markEscape = 0xFF
	markFlag   = 0x00
)

// AppendEscaped appends c to dst in the spelling that an [Unmarker] reads.
func AppendEscaped(dst []byte, c Chunk) []byte {
	for _, b := range c.Data {
		if c.Marked {
			dst = append(dst, markEscape, markFlag)
		} else if b == markEscape {
			dst = append(dst, markEscape)
		}
		dst = append(dst, b)
	}
	return dst
}

// Unmarker reads a stream in which FF 00 X is a marked X and FF FF is FFh. An FFh
// ahead of any other byte stands for itself. The zero value is ready to use.
type Unmarker struct {
	escaped, flagged bool
	lone             [1]byte
}

// All yields the chunks that in completes. Each is valid until the next.
func (u *Unmarker) All(in []byte) iter.Seq[Chunk] {
	return func(yield func(Chunk) bool) {
		for len(in) > 0 {
			c, n := u.Next(in)
			if in = in[n:]; len(c.Data) > 0 && !yield(c) {
				return
			}
		}
	}
}

// Next reads one chunk from in, which must not be empty, and returns how many
// bytes it took. The chunk may be empty, and is valid until the next call.
func (u *Unmarker) Next(in []byte) (Chunk, int) {
	switch {
	case u.flagged:
		u.flagged = false
		return Chunk{Data: in[:1], Marked: true}, 1
	case u.escaped:
		u.escaped = false
		if u.flagged = in[0] == markFlag; u.flagged {
			return Chunk{}, 1
		}
		if in[0] == markEscape {
			return Chunk{Data: in[:1]}, 1
		}
		u.lone[0] = markEscape
		return Chunk{Data: u.lone[:]}, 0
	}
	n := bytes.IndexByte(in, markEscape)
	if u.escaped = n >= 0; u.escaped {
		return Chunk{Data: in[:n]}, n + 1
	}
	return Chunk{Data: in}, len(in)
}
