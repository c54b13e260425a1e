package wire_test

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/wire"
)

// nineBits lists the bytes of chunks, each with its mark as the ninth bit.
func nineBits(chunks ...wire.Chunk) (values []int) {
	for _, c := range chunks {
		for _, b := range c.Data {
			if c.Marked {
				values = append(values, 0x100|int(b))
			} else {
				values = append(values, int(b))
			}
		}
	}
	return values
}

// An error names a column inside the text, and any bytes read back from their notation.
func FuzzNotation(f *testing.F) {
	for _, text := range []string{
		"", `ESC "E" cr,LF`, `@0x80 27 @DEL`, `"a\x1b\"\\\u00e9\101" 0xFF`, `"open`, "256 0x 1Bh é",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		chunks, err := wire.ParseNotation(text)
		fault, ok := errors.AsType[*wire.NotationError](err)
		if err != nil && (!ok || fault.Column < 1 || fault.Column > utf8.RuneCountInString(text)+1) {
			t.Errorf("the error has no column of the text: %v", err)
		}
		for _, c := range append(chunks, wire.Chunk{Data: []byte(text)}, wire.Chunk{Data: []byte(text), Marked: true}) {
			written := c.String()
			if strings.ContainsFunc(written, func(r rune) bool { return r < ' ' || r > '~' }) {
				t.Errorf("%q is not printable ASCII", written)
			}
			if again, err := wire.ParseNotation(written); err != nil || !slices.Equal(nineBits(again...), nineBits(c)) {
				t.Errorf("%q was written as %s, which reads as %v, %v", c.Data, written, again, err)
			}
		}
	})
}
