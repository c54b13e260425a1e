package wire_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/wire"
)

// unmark reads the stream in pieces of size bytes, and names each byte.
func unmark(stream []byte, size int) string {
	var u wire.Unmarker
	var items []string
	for piece := range slices.Chunk(stream, size) {
		for len(piece) > 0 {
			c, n := u.Next(piece)
			items, piece = append(items, eachByte(c)...), piece[n:]
		}
	}
	return strings.Join(items, " ")
}

func eachByte(c wire.Chunk) (items []string) {
	for _, b := range c.Data {
		items = append(items, wire.Chunk{Data: []byte{b}, Marked: c.Marked}.String())
	}
	return items
}

func TestUnmarkerReadsPARMRK(t *testing.T) {
	stream := []byte("\xff\x00\x80A\xff\xff\x00\xff\x00\xff\xffB") // termios(3), and an FFh that was not doubled
	for size := 1; size <= len(stream); size++ {
		if got, want := unmark(stream, size), `@0x80 "A" 0xFF NUL @0xFF 0xFF "B"`; got != want {
			t.Errorf("in pieces of %d: got %s, want %s", size, got, want)
		}
	}
}

func TestEscapedChunksReadBack(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var stream []byte
		var want []string
		for range r.IntN(12) {
			c := wire.Chunk{Data: []byte{"\xff\x00a"[r.IntN(3)]}, Marked: r.IntN(3) == 0}
			stream, want = wire.AppendEscaped(stream, c), append(want, eachByte(c)...)
		}
		if got := unmark(stream, 1+r.IntN(5)); got != strings.Join(want, " ") {
			t.Fatalf("% x reads as %s, want %s", stream, got, want)
		}
	}
}
