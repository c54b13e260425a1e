package line

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestBacklogAddsUpAndRunsDown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var b backlog
		b.add(3 * time.Second)
		time.Sleep(time.Second)
		b.add(3 * time.Second)
		if got := b.left(); got != 5*time.Second {
			t.Errorf("%v is left, want 5s", got)
		}
		time.Sleep(6 * time.Second)
		if got := b.left(); got != 0 {
			t.Errorf("%v is left, want 0", got)
		}
	})
}
