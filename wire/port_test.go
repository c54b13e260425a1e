package wire_test

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

func TestCharTime(t *testing.T) {
	for _, c := range []struct {
		format string
		ninth  bool
		bits   time.Duration
	}{{"8n1", false, 10}, {"7E2", false, 11}, {"5n1", false, 7}, {"8n1", true, 11}} {
		format, err := wire.ParseFormat(c.format)
		if err != nil || format.String() != strings.ToLower(c.format) {
			t.Fatalf("%s is read as %v, %v", c.format, format, err)
		}
		port := wire.Port{Baud: 1000, Format: format, NinthBit: c.ninth}
		if got := port.CharTime(); got != c.bits*time.Millisecond {
			t.Errorf("%v: a character takes %v, want %d ms", port, got, c.bits)
		}
	}
}

func TestParseFormatRefuses(t *testing.T) {
	for _, text := range []string{"", "8n", "9n1", "4n1", "8x1", "8n0", "8n3", "8n11"} {
		if format, err := wire.ParseFormat(text); err == nil {
			t.Errorf("%q is read as %v", text, format)
		}
	}
}
