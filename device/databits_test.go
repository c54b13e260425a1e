package device

import (
	"bytes"
	"testing"
)

func TestFirstHighFindsEachPosition(t *testing.T) {
	const size = 100
	for at := range size {
		p := bytes.Repeat([]byte{0x7F}, size)
		p[at], p[size-1] = 0x80, 0x80
		if got, without := firstHigh(p), firstHigh(p[:at]); got != at || without != -1 {
			t.Errorf("a high byte at %d is found at %d, and before it at %d", at, got, without)
		}
	}
}
