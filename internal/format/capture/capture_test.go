package capture

import (
	"io"
	"testing"
	"testing/synctest"
)

// The pipe stays open, so a reader that waits for more is a deadlock, which synctest reports.
func TestHexFromALivePipeIsNotHeldBack(t *testing.T) {
	for _, line := range []string{
		"1B 45 1B 4B\n", "0x1B,0x45,0x1B,0x4B,\n", "00000000: 1b45 1b4b  .E.K\n", "> 1B 45 1B 4B\n",
		"12:00:01.5 TX: 1B 45 1B 4B\n", "1B 45 1B 4B\n1B 4",
	} {
		synctest.Test(t, func(t *testing.T) {
			r, w := io.Pipe()
			defer r.Close()
			go func() { _, _ = io.WriteString(w, line) }()
			s, err := Open(r, Options{Form: Hex, Warn: func(text string) { t.Error(text) }})
			if err != nil {
				t.Fatalf("%q: %v", line, err)
			}
			e, err := s.Next()
			if err != nil || string(e.Chunks[0].Data) != "\x1bE\x1bK" {
				t.Errorf("%q: got %v and %v", line, e, err)
			}
		})
	}
}
