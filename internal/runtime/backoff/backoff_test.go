package backoff

import (
	"context"
	"errors"
	"math"
	"testing"
	"testing/synctest"
	"time"
)

var policy = Policy{First: time.Second, Max: 5 * time.Second}

func TestTheDelayDoublesUpToTheMaximum(t *testing.T) {
	for n, seconds := range map[int]time.Duration{0: 1, 1: 2, 2: 4, 3: 5, 64: 5, math.MaxInt: 5} {
		if got := policy.Delay(n); got != seconds*time.Second {
			t.Errorf("retry %d: got %v, want %v", n, got, seconds*time.Second)
		}
	}
}

func TestWaitEndsWithTheDelayOrTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		ctx, cancel := context.WithTimeout(t.Context(), 3*time.Second)
		defer cancel()
		if err := policy.Wait(ctx, 1); err != nil || time.Since(start) != 2*time.Second {
			t.Errorf("got %v after %v, want nil after 2s", err, time.Since(start))
		}
		if err := policy.Wait(ctx, 2); !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != 3*time.Second {
			t.Errorf("got %v after %v, want the deadline after 3s", err, time.Since(start))
		}
	})
}
