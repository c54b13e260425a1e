package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	names := []string{"kube", "qterm2", "qterm4", "apt1000g", "F1", "1200", "9600", "8e1", "baud"}
	for word, want := range map[string]string{
		"cube": "kube", "KUEB": "kube", "qtrem4": "qterm4", "apt": "apt1000g", "apt100": "apt1000g",
		"P40": "", "19200": "", "960": "", "f2": "", "": "", "qterm": "", "qterm3": "",
		"7e1": "", "F10": "", "baudrate": "baud",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

func TestChoose(t *testing.T) {
	if got, err := Choose("key", "f1", []string{"up", "F1"}); got != "F1" || err != nil {
		t.Errorf("another letter case: got %q, %v", got, err)
	}
	for _, c := range []struct {
		word  string
		names []string
		want  string
	}{
		{"dwn", []string{"up", "down"}, `unknown key "dwn": did you mean "down"? Valid: up, down`},
		{"enter", []string{"up", "down"}, `unknown key "enter". Valid: up, down`},
		{"up", nil, `unknown key "up": there are none`},
		{"\x1b[2J", nil, `unknown key "\x1b[2J": there are none`},
		{strings.Repeat("x", 1<<20), []string{"up"}, `unknown key "` + strings.Repeat("x", 64) + `". Valid: up`},
	} {
		if _, err := Choose("key", c.word, c.names); err == nil || err.Error() != c.want {
			t.Errorf("got %.200v, want %s", err, c.want)
		}
	}
}
