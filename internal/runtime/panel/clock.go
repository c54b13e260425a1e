package panel

import (
	"context"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
)

// recheckDelay is how soon the panel checks the line again while it holds back an idle timeout.
const recheckDelay = 500 * time.Microsecond

// Clock is a panel's source of time. It serves one panel, which calls it under its lock.
type Clock interface {
	// Now returns the time since the panel started.
	Now() time.Duration
	// SetAlarm arranges one later call of ring, at the time at. It replaces the previous
	// alarm, and a nil ring only cancels that.
	SetAlarm(at time.Duration, ring func())
}

type realClock struct {
	start time.Time
	alarm *time.Timer
}

func (c *realClock) Now() time.Duration { return time.Since(c.start) }

func (c *realClock) SetAlarm(at time.Duration, ring func()) {
	if c.alarm != nil {
		c.alarm.Stop()
	}
	if ring != nil {
		c.alarm = time.AfterFunc(at-c.Now(), ring)
	}
}

// ManualClock is a [Clock] that moves only by [ManualClock.AdvanceTo]. Whoever advances
// it must use [Panel.Offer], since [Panel.Receive] may wait for time to pass.
type ManualClock struct {
	mu         sync.Mutex
	now, alarm time.Duration
	ring       func()
}

// Now implements [Clock].
func (c *ManualClock) Now() time.Duration {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

// SetAlarm implements [Clock].
func (c *ManualClock) SetAlarm(at time.Duration, ring func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.alarm, c.ring = at, ring
}

// AdvanceTo moves the clock forward. It stops at each alarm on the way, so that the
// panel is never late.
func (c *ManualClock) AdvanceTo(now time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.ring != nil && c.alarm <= now {
		ring := c.ring
		c.now, c.ring = max(c.now, c.alarm), nil
		c.mu.Unlock()
		ring()
		c.mu.Lock()
	}
	c.now = max(c.now, now)
}

// now returns the time up to which the device should have run.
func (p *Panel) now() time.Duration {
	if p.closed {
		return p.device.Now()
	}
	return max(p.clock.Now(), p.device.Now()) // EndInput runs the device ahead
}

// Now returns the time since the panel started. It stops when the panel is closed.
func (p *Panel) Now() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.now()
}

// advance brings the device up to the present. It fires no idle timeout while unread
// bytes may be waiting.
func (p *Panel) advance() { p.behind = !p.device.Follow(p.now(), p.wasSilent) }

// wasSilent reports whether the line is known to have had no bytes up to the device
// time until. Unread bytes rule that out, since their time of arrival is unknown.
func (p *Panel) wasSilent(until time.Duration) bool {
	tracked, ok := p.host.link.(trackedLink)
	return !ok || p.now() >= until+p.lag && !tracked.InputPending()
}

// setAlarm wakes the panel for the device's next deadline. It keeps an alarm that is too
// early, since a deadline that moves with each byte would cost a timer for each.
func (p *Panel) setAlarm() {
	deadline, ok := p.device.Deadline()
	if !ok {
		return
	}
	if p.behind {
		deadline = max(deadline, p.now()+recheckDelay)
	}
	if p.alarmAt != 0 && p.alarmAt <= deadline {
		return
	}
	p.alarmAt = deadline
	p.clock.SetAlarm(deadline, func() { p.step(func() { p.alarmAt = 0 }) })
}

// poll calls done under the lock until it returns true or ctx ends. Polling is needed
// because the kernel has no event for bytes that have been delivered.
func (p *Panel) poll(ctx context.Context, done func() bool) bool {
	pauses := backoff.Policy{First: time.Millisecond, Max: 20 * time.Millisecond}
	for n := 0; ; n++ {
		p.mu.Lock()
		finished := done()
		p.mu.Unlock()
		if finished || ctx.Err() != nil {
			return finished
		}
		_ = pauses.Wait(ctx, n) // done is called once more after ctx ends
	}
}
