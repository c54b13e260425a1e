package stall

import (
	"testing"
	"time"
)

func TestInputAfterAStallIsAsOldAsTheStall(t *testing.T) {
	start := time.Now()
	d := &Detector{lastTick: start}
	for _, step := range []struct{ now, want time.Duration }{
		{100, 100},
		{6100, 100}, // after a stall
		{6400, 100},
		{9000, 100}, // a second stall, before the backlog was read
		{9400, 100},
		{9600, 9600},
	} {
		got := d.arrival(start.Add(step.now * time.Millisecond)).Sub(start)
		if got != step.want*time.Millisecond {
			t.Errorf("input read at %d ms arrived at %v, want %d ms", step.now, got, step.want)
		}
	}
}
