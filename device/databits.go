package device

import (
	"encoding/binary"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

const eighthBit = 0x80

func (b *Board) hasSevenBits() bool { return b.port.Format.DataBits == 7 }

// firstHigh returns the index of the first byte that has its eighth bit set, or -1. It tests
// 32 bytes at a time, because all input from the host passes through it.
func firstHigh(p []byte) int {
	const word, block, eighthBits = 8, 32, 0x8080808080808080
	load := func(p []byte) uint64 { return binary.LittleEndian.Uint64(p) }
	rest := p
	for len(rest) >= block && (load(rest)|load(rest[word:])|load(rest[2*word:])|load(rest[3*word:]))&eighthBits == 0 {
		rest = rest[block:]
	}
	for i, b := range rest {
		if b&eighthBit != 0 {
			return len(p) - len(rest) + i
		}
	}
	return -1
}

// maskDataBits returns p without the eighth bits if the line has 7 data bits. It does not
// change p.
func (b *Board) maskDataBits(p []byte) []byte {
	if !b.hasSevenBits() || firstHigh(p) < 0 {
		return p
	}
	p = slices.Clone(p)
	for i := range p {
		p[i] &^= eighthBit
	}
	return p
}

// executeSevenBits is execute on a line with 7 data bits, for a chunk whose first byte above
// 7Fh is at the index high.
func (d *Device) executeSevenBits(offset int64, c wire.Chunk, high int) int {
	b := &d.board
	if n := d.execute(offset, wire.Chunk{Data: c.Data[:high], Marked: c.Marked}); n < high {
		return n
	}
	offset, rest := offset+int64(high), b.maskDataBits(c.Data[high:])
	if !d.warnedOfEighthBit {
		d.warnedOfEighthBit = true
		b.warnAt(offset, LineFault,
			"%02Xh arrives as %02Xh: with %s=%v there is no eighth bit, in this byte or in later ones",
			c.Data[high], rest[0], SettingFormat, b.port.Format)
	}
	return high + d.execute(offset, wire.Chunk{Data: rest, Marked: c.Marked})
}
