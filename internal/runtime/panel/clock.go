package panel

import (
	"context"
	"time"
)

// recheck is how soon the line is asked again while a silence on it is unconfirmed.
const recheck = 500 * time.Microsecond

// clock returns the time up to which the device should have run.
func (p *Panel) clock() time.Duration {
	if p.manual || p.closed {
		return p.device.Now()
	}
	return time.Since(p.epoch)
}

// Now returns the time since the panel started, up to when it was closed.
func (p *Panel) Now() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.clock()
}

// AdvanceTo runs a panel with [Options.Manual] up to the time now.
func (p *Panel) AdvanceTo(now time.Duration) { p.step(func() { p.device.Advance(now) }) }

// advance brings the device up to the present, or as near as the line allows.
func (p *Panel) advance() { p.behind = !p.device.Follow(p.clock(), p.wasSilent) }

// wasSilent reports whether the line is known to have had no bytes up to a time
// of the device. Bytes that wait to be read may have come at any time before.
func (p *Panel) wasSilent(until time.Duration) bool {
	tracked, ok := p.host.link.(trackedLink)
	return !ok || p.clock() >= until+p.lag && !tracked.InputWaits()
}

// setAlarm leaves an alarm that is early alone, since a deadline that moves
// with each byte would otherwise cost a timer operation for each.
func (p *Panel) setAlarm() {
	deadline, ok := p.device.Deadline()
	if !ok || p.manual {
		return
	}
	if p.behind {
		deadline = max(deadline, p.clock()+recheck)
	}
	if p.alarmAt != 0 && p.alarmAt <= deadline {
		return
	}
	p.alarmAt = deadline
	if wait := deadline - p.clock(); p.alarm == nil {
		p.alarm = time.AfterFunc(wait, func() { p.step(func() { p.alarmAt = 0 }) })
	} else {
		p.alarm.Reset(wait)
	}
}

// await polls done under the lock until it reports true, or else ctx ends. The
// kernel has no event for bytes that have left, so there is nothing to wait on.
func (p *Panel) await(ctx context.Context, done func() bool) bool {
	const first, longest = time.Millisecond, 20 * time.Millisecond
	for pause := first; ; pause = min(2*pause, longest) {
		p.mu.Lock()
		finished := done()
		p.mu.Unlock()
		if finished || ctx.Err() != nil {
			return finished
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause):
		}
	}
}
