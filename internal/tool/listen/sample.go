package listen

import (
	"math/bits"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	topBit = 0x80
	// few and most are shares of a sample. They leave room for stray bytes.
	few, most = 0.1, 0.9
)

// A char is one received character.
type char struct {
	value  byte
	marked bool
	last   bool // a pause followed it
	at     time.Time
}

func isZero(c char) bool     { return c.value == 0 }
func isNotZero(c char) bool  { return c.value != 0 }
func isUnmarked(c char) bool { return !c.marked }
func isMarked(c char) bool   { return c.marked }
func hasTopBit(c char) bool  { return c.value&topBit != 0 }
func hasOddOnes(c char) bool { return bits.OnesCount8(c.value)%2 == 1 }

// A sample is what a port has received at one setting.
type sample struct {
	port  wire.Port
	chars []char
	// refusal is the port's error if it cannot do the setting.
	refusal error
	// partial says that the sample begins within a burst.
	partial    bool
	burstBegan time.Time
}

func (s *sample) add(chunks []wire.Chunk) {
	if len(chunks) > 0 && (len(s.chars) == 0 || s.chars[len(s.chars)-1].last) {
		s.burstBegan = time.Now()
	}
	for _, c := range chunks {
		for _, b := range c.Data {
			s.chars = append(s.chars, char{value: b, marked: c.Marked, at: time.Now()})
		}
	}
}

func (s *sample) endBurst() {
	if len(s.chars) > 0 {
		s.chars[len(s.chars)-1].last = true
	}
}

// dropGlitches removes the characters that one low pulse gives: some low bits, and then high ones.
func (s *sample) dropGlitches() {
	s.chars = slices.DeleteFunc(s.chars, func(c char) bool { return ^c.value&(^c.value+1) == 0 })
}

// share returns the part of the characters that match, or 0 if there are none.
func (s *sample) share(match func(char) bool) float64 {
	n := 0
	for _, c := range s.chars {
		if match(c) {
			n++
		}
	}
	return float64(n) / float64(max(len(s.chars), 1))
}

func (s *sample) where(match func(char) bool) *sample {
	return &sample{chars: slices.DeleteFunc(slices.Clone(s.chars), func(c char) bool { return !match(c) })}
}

// decoded returns the characters after decode. Without a decode, they only lose their marks.
func (s *sample) decoded(decode func(char) char) *sample {
	chars := slices.Clone(s.chars)
	for i, c := range chars {
		chars[i].marked = false
		if decode != nil {
			chars[i] = decode(c)
		}
	}
	return &sample{chars: chars}
}

func (s *sample) chunks(decode func(char) char) (chunks []wire.Chunk) {
	for _, c := range s.decoded(decode).chars {
		if len(chunks) == 0 || chunks[len(chunks)-1].Marked != c.marked {
			chunks = append(chunks, wire.Chunk{Marked: c.marked})
		}
		last := &chunks[len(chunks)-1]
		last.Data = append(last.Data, c.value)
	}
	return chunks
}
