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

// IsPrintable reports whether b is a printable ASCII character, space included.
func IsPrintable(b byte) bool { return b >= ' ' && b < DEL }

// printableRun counts the printable bytes at the start of p, eight at a time. It does not examine
// the last len(p)%8 bytes, so the caller must continue from the result.
func printableRun(p []byte) (n int) {
	const wordSize, eachByte = 8, 0x0101010101010101
	for ; len(p) >= wordSize; p, n = p[wordSize:], n+wordSize {
		// This sets the top bit of each byte that is below 20h or above 7Eh. A carry or a borrow
		// can only affect the bytes after the first such byte, which are not counted.
		word := binary.LittleEndian.Uint64(p)
		others := ((word - ' '*eachByte) | (word + eachByte) | word) & (0x80 * eachByte)
		if others != 0 {
			return n + bits.TrailingZeros64(others)/8
		}
	}
	return n
}
