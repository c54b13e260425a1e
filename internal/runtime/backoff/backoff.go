// Package backoff spaces out the attempts to open something that keeps failing.
// Lines use it to reconnect, the server to open its lines, and MQTT to reach
// the broker. Its [Sleep] serves any pause that a context may cut short.
package backoff

import (
	"context"
	"time"
)

// A Policy is a series of delays that starts at First and doubles up to Max.
type Policy struct{ First, Max time.Duration }

// Delay returns the delay before retry n. The first retry is number 0.
func (p Policy) Delay(n int) time.Duration {
	delay := p.First
	for ; n > 0 && delay < p.Max; n-- {
		delay *= 2
	}
	return min(delay, p.Max)
}

// Wait sleeps for the delay before retry n. If ctx ends first, Wait returns its error.
func (p Policy) Wait(ctx context.Context, n int) error { return Sleep(ctx, p.Delay(n)) }

// Sleep waits for d or until ctx ends, and returns ctx's error, if any.
func Sleep(ctx context.Context, d time.Duration) error {
	if d > 0 {
		select {
		case <-time.After(d):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
