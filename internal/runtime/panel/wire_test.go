package panel

import (
	"strings"
	"testing"
	"time"
)

// At 1200 baud 8n1 a byte takes 8.33 ms, so a stored message's 22 take 183 ms (QTP page 39).
func TestAnAnswerTakesItsTimeOnTheWire(t *testing.T) {
	onLive(t, Options{}, "qtp-c2 timing=real baud=1200", func(t *testing.T, r *rig) {
		const character = 25 * time.Millisecond / 3
		r.host(t, `ESC "!E" 0`)
		message := strings.Repeat("\xFF", 20)
		r.expectAfter(t, 4*character+180*time.Millisecond, message+"\r")
		r.expectAfter(t, 4*time.Millisecond, message+"\r\n")
	})
}

func TestAHostThatLeavesACommandUnfinishedIsWarnedOfOnce(t *testing.T) {
	for _, timing := range []string{"instant", "real"} {
		onLive(t, Options{}, "qterm2 timing="+timing, func(t *testing.T, r *rig) {
			r.host(t, `ESC "IBD"`)
			r.hostLeft()
			time.Sleep(time.Second)
			r.host(t, `ESC "IB"`)
			r.hostLeft()
			time.Sleep(time.Minute)
			r.log.Contains(t, "its host has left")
			if n := r.Status().Warnings; n != 1 {
				t.Errorf("timing=%s: %d warnings:\n%s", timing, n, &r.log)
			}
		})
	}
}
