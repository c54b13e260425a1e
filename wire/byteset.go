package wire

import (
	"fmt"
	"math"
	"strings"
)

// ByteSet is a set of byte values. The zero value is empty.
type ByteSet struct{ words [4]uint64 }

// AnyByte holds all 256 values.
var AnyByte = Range(0, math.MaxUint8)

// Range returns the values from first to last, both included.
func Range(first, last byte) ByteSet {
	var s ByteSet
	for b := int(first); b <= int(last); b++ {
		s = s.Or(OneOf(byte(b)))
	}
	return s
}

// OneOf returns the set of the given values.
func OneOf(values ...byte) ByteSet {
	var s ByteSet
	for _, b := range values {
		s.words[b/64] |= 1 << (b % 64)
	}
	return s
}

// Or returns the values that are in either set.
func (s ByteSet) Or(other ByteSet) ByteSet {
	for i, w := range other.words {
		s.words[i] |= w
	}
	return s
}

// Has reports whether b is in the set.
func (s *ByteSet) Has(b byte) bool { return s.words[b/64]>>(b%64)&1 != 0 }

// String lists the set's ranges in hexadecimal, as in "01h-14h, 30h".
func (s ByteSet) String() string {
	var ranges []string
	for b := 0; b <= math.MaxUint8; b++ {
		if !s.Has(byte(b)) {
			continue
		}
		first := b
		for b < math.MaxUint8 && s.Has(byte(b+1)) {
			b++
		}
		if first == b {
			ranges = append(ranges, fmt.Sprintf("%02Xh", b))
		} else {
			ranges = append(ranges, fmt.Sprintf("%02Xh-%02Xh", first, b))
		}
	}
	return strings.Join(ranges, ", ")
}
