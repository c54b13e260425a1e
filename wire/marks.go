package wire

import (
	"bytes"
	"iter"
)

// A stream of plain bytes has no room for a ninth bit, so it is escaped as Linux's PARMRK does it:
// FF 00 X is a marked X, and FF FF is a plain FFh.
const (
	markEscape = 0xFF
	markFlag   = 0x00
)

// AppendEscaped appends c to dst in the escaped form that an [Unmarker] reads.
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

// Unmarker decodes a stream in which FF 00 X is a marked X and FF FF is a plain FFh. An FFh before
// any other byte is passed through. The zero value is ready to use.
type Unmarker struct {
	escaped bool    // the last byte was FFh
	flagged bool    // the last two bytes were FF 00
	lone    [1]byte // backs the chunk for an FFh that escapes nothing
}

// All yields the chunks that are complete once in has been read. Each chunk is only valid until the
// next is yielded.
func (u *Unmarker) All(in []byte) iter.Seq[Chunk] {
	return func(yield func(Chunk) bool) {
		for len(in) > 0 {
			c, n := u.Next(in)
			in = in[n:]
			if len(c.Data) > 0 && !yield(c) {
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
		u.flagged = in[0] == markFlag
		if u.flagged {
			return Chunk{}, 1
		}
		if in[0] == markEscape {
			return Chunk{Data: in[:1]}, 1
		}
		u.lone[0] = markEscape
		return Chunk{Data: u.lone[:]}, 0
	}
	n := bytes.IndexByte(in, markEscape)
	u.escaped = n >= 0
	if u.escaped {
		return Chunk{Data: in[:n]}, n + 1
	}
	return Chunk{Data: in}, len(in)
}
