package messages

import (
	"bytes"
	"testing"
)

func TestEveryCodeRoundTrips(t *testing.T) {
	for c := range 256 {
		want := bytes.Repeat([]byte{byte(c)}, Length)
		got, err := Parse("f", Format(3, want), 4)
		if err != nil || !bytes.Equal(got[3], want) {
			t.Errorf("code %#x: %q, %v", c, got[3], err)
		}
	}
}
