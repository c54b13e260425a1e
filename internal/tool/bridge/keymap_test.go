package bridge

import (
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

func TestKeyMapTakesLegends(t *testing.T) {
	keys := must(readKeyMap(t, "A = 7\nesc = enter\nB = shift+D\n", "qterm2", "qtp-c4"))
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "QTP 4x6-C4", "timing=real")
		m := start(t, "qterm2", "qtp-c4", target, keys)
		for key, want := range map[string]string{"A": "7", "Esc": "\r", "B": "d"} {
			if got := m.bytesAfter(func() { target.Press(key) }); got != want {
				t.Errorf("key %s: the host got %q, want %q", key, got, want)
			}
		}
	})
}
