package wire

import (
	"bytes"
	"testing"
)

func TestPrintableRunStopsAtEachOtherByte(t *testing.T) {
	for _, filler := range []byte(" ~") {
		for at := range 16 {
			for b := range 256 {
				text, want := bytes.Repeat([]byte{filler}, 16), at
				text[at] = byte(b)
				if b >= 0x20 && b <= 0x7E {
					want = len(text)
				}
				if got := printableRun(text); got != want {
					t.Fatalf("%q: got %d, want %d", text, got, want)
				}
			}
		}
	}
}
