package device

import "time"

// Timer calls a function when the device's time reaches a deadline.
type Timer struct {
	board   *Board
	fire    func()
	at      time.Duration
	running bool
	silence bool // it measures a pause in the host's bytes
}

// NewTimer returns a stopped timer. A timer is freed only at the next reset or loss of power,
// so firmware should create its timers at boot and reuse them.
func (b *Board) NewTimer(fire func()) *Timer {
	t := &Timer{board: b, fire: fire}
	b.timers = append(b.timers, t)
	return t
}

// NewSilenceTimer is [Board.NewTimer] for the pause in the host's bytes after which the
// firmware drops an unfinished command. On a real clock it fires only once the line is known
// to have been silent: see [Device.Follow].
func (b *Board) NewSilenceTimer(fire func()) *Timer {
	t := b.NewTimer(fire)
	t.silence = true
	return t
}

// Start makes the timer fire once, after d, whether or not it was running.
func (t *Timer) Start(d time.Duration) { t.at, t.running = t.board.now+d, true }

// Stop keeps the timer from firing.
func (t *Timer) Stop() { t.running = false }

// Running reports whether the timer has yet to fire.
func (t *Timer) Running() bool { return t.running }

// nextTimer returns the timer that fires first, or nil. If two are due at the same time, it
// returns the one that was created first.
func (b *Board) nextTimer() *Timer {
	var next *Timer
	for _, t := range b.timers {
		if t.running && (next == nil || t.at < next.at) {
			next = t
		}
	}
	return next
}

// Repeater repeats the key that was pressed last, for as long as it is held.
type Repeater struct {
	timer         *Timer
	key           string
	delay, period time.Duration
}

// NewRepeater returns a repeater that calls repeat for each repetition.
func (b *Board) NewRepeater(repeat func(key string)) *Repeater {
	r := &Repeater{}
	r.timer = b.NewTimer(func() {
		if late := b.realTime() - b.now; late > r.period {
			// The process was stalled, and the key may have been released meanwhile. Wait for
			// the initial delay again, so that the release has time to arrive.
			r.timer.Start(late + r.delay)
			return
		}
		r.timer.Start(r.period)
		if b.config.live && b.wouldPileUp(r.key) {
			return
		}
		b.repeating = true
		repeat(r.key)
		b.repeating = false
	})
	return r
}

// wouldPileUp reports whether a repeat would only queue behind earlier output of keys.
func (b *Board) wouldPileUp(key string) bool {
	blocked := b.wiring.KeysBlocked != nil && b.wiring.KeysBlocked()
	return blocked || b.anyKeyWaits(func(s Stroke) bool { return s.Hold == b.holds[key] })
}

// Hold repeats key after delay, and then once in each period.
func (r *Repeater) Hold(key string, delay, period time.Duration) {
	r.key, r.delay, r.period = key, delay, period
	r.timer.Start(delay)
}

// Release ends the repetition if it is key's.
func (r *Repeater) Release(key string) {
	if key == r.key {
		r.Stop()
	}
}

// Stop ends the repetition.
func (r *Repeater) Stop() { r.timer.Stop() }
