package wire

import (
	"encoding/binary"
	"math/bits"
)

// The ASCII control characters. They are runes, so string(ESC) is one byte.
const (
	NUL = '\x00' + iota
	SOH
	STX
	ETX
	EOT
	ENQ
	ACK
	BEL
	BS
	HT
	LF
	VT
	FF
	CR
	SO
	SI
	DLE
	DC1
	DC2
	DC3
	DC4
	NAK
	SYN
	ETB
	CAN
	EM
	SUB
	ESC
	FS
	GS
	RS
	US

	DEL  = '\x7f'
	XON  = DC1
	XOFF = DC3
)

var controlNames = [...]string{
	"NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI",
	"DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US",
}

func printable(b byte) bool { return b >= ' ' && b < DEL }

// printableRun counts the printable bytes at the start of p, a word at a time. It
// leaves the last few of p unread.
func printableRun(p []byte) (n int) {
	const wordSize, eachByte = 8, 0x0101010101010101
	for ; len(p) >= wordSize; p, n = p[wordSize:], n+wordSize {
		// A byte's top bit is set if it is below a blank, or from DEL on. A carry only
		// spoils the bytes after the first such.
		word := binary.LittleEndian.Uint64(p)
		if others := ((word - ' '*eachByte) | (word + eachByte) | word) & (0x80 * eachByte); others != 0 {
			return n + bits.TrailingZeros64(others)/8
		}
	}
	return n
}
