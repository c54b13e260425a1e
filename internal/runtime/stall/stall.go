// Package stall detects that the whole process has not run for a while, as under SIGSTOP,
// heavy swapping or a suspended machine. Input carries no timestamp, so what is read just
// after a stall may be as old as the stall. The views use this to drop stale key presses.
package stall

import (
	"context"
	"sync"
	"time"
)

const (
	tick = 100 * time.Millisecond
	// shortest is the smallest gap between ticks that counts as a stall.
	shortest = 500 * time.Millisecond
	// backlogTime is how long the input that piled up in a stall may take to be read.
	backlogTime = 500 * time.Millisecond
)

// Detector watches for stalls. It is safe for concurrent use.
type Detector struct {
	mu           sync.Mutex
	lastTick     time.Time
	began, ended time.Time // the latest stall
}

// Watch returns a detector that works until ctx ends.
func Watch(ctx context.Context) *Detector {
	d := &Detector{lastTick: time.Now()}
	go func() {
		for ticks := time.Tick(tick); ; {
			select {
			case <-ctx.Done():
				return
			case <-ticks:
				d.Arrival()
			}
		}
	}()
	return d
}

// Arrival returns the earliest time at which input that was just read may have arrived.
func (d *Detector) Arrival() time.Time { return d.arrival(time.Now()) }

func (d *Detector) arrival(now time.Time) time.Time {
	d.mu.Lock()
	defer d.mu.Unlock()
	// Round(0) selects the wall clock. It is needed because the monotonic one stops while a machine is suspended.
	gap := max(now.Sub(d.lastTick), now.Round(0).Sub(d.lastTick.Round(0)))
	if gap >= shortest {
		if d.lastTick.Sub(d.ended) >= backlogTime { // Otherwise the last stall's input may still be unread.
			d.began = now.Add(-gap)
		}
		d.ended = now
	}
	d.lastTick = now
	if now.Sub(d.ended) < backlogTime {
		return d.began
	}
	return now
}
