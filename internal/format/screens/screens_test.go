package screens

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestTheLastScreenWins(t *testing.T) {
	for text, want := range map[string][]string{
		"a\nb":                      {"a", "b"},
		"a\nb\nc\nd\n":              {"c", "d"},
		"a\nb\n\nc\nd\n\n":          {"c", "d"},
		"a\fb\f":                    {"b"},
		"a\n\f\nb\n":                {"b"},
		"\nb\n":                     {"", "b"},
		"\ufeffT\u00fcr\r\nb\r\n":   {"Tür", "b"},
		"T\x81r\n":                  {"Tür"},
		strings.Repeat("x", 100000): {strings.Repeat("x", maxRowBytes)},
	} {
		var got []string
		s := Read(strings.NewReader(text), 2, 0)
		for got = range s.Newest { //nolint:revive // only the last counts
		}
		if !slices.Equal(got, want) || s.Err() != nil {
			t.Errorf("%.20q ends as %.20q, %v; want %.20q", text, got, s.Err(), want)
		}
	}
}

func TestAPauseEndsAScreen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		defer w.Close()
		s := Read(r, 4, time.Second)
		for _, text := range []string{"12:00\n", "12:01"} {
			_, _ = io.WriteString(w, text)
			if got := <-s.Newest; !slices.Equal(got, []string{strings.TrimSpace(text)}) {
				t.Errorf("%q shows %q", text, got)
			}
		}
	})
}
