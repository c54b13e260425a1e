package recording

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// Running a device through a pause costs a step each time one of its timers fires.
const (
	// A timer under a second usually scrolls text, and a held key sends bytes. Both take
	// more work than the tick of a clock.
	fastSteps, heldKeySteps = 4, 100
	// Each event adds to the budget of steps. So does each byte, for its time under timing=real.
	stepsPerEvent, stepsPerByte = 2_000, 32
	// spareSteps is the budget that every recording has in addition.
	spareSteps = 5_000_000
	// sampleSteps are run to estimate the cost of a pause. They cover one day of a clock.
	sampleSteps = 100_000

	day = 24 * time.Hour
)

// Timeline runs a device through a recording's pauses, at a cost that depends on the
// recording's size and not its duration. A clock, a scrolling text or a held key
// keeps a device busy in a pause, which is shortened if it would take too many steps.
type Timeline struct {
	device        *device.Device
	warn          func(string)
	earned, spare int
	cut           time.Duration
}

// NewTimeline returns the timeline of a device that has just been switched on. It
// warns of the first pause that it shortens.
func NewTimeline(d *device.Device, warn func(string)) *Timeline {
	return &Timeline{device: d, warn: warn, spare: spareSteps}
}

// Reach runs the device up to an event, and returns the event with the device's time.
func (t *Timeline) Reach(e Event) Event {
	t.earned += stepsPerEvent
	t.earned -= t.run(e.At, t.earned)
	if t.left(e.At) > 0 {
		before := t.cut
		t.crossLongPause(e.At)
		if before == 0 && t.cut > 0 {
			t.warn(fmt.Sprintf("the pause before t=%.0f is shortened by %v, and later ones may be too: "+
				"the panel is busy for too long in it, so a clock, a moving text or a key's repeats may be wrong",
				e.At.Seconds(), t.cut.Round(time.Second)))
		}
	}
	for _, c := range e.Chunks {
		t.earned += stepsPerByte * len(c.Data)
	}
	e.At -= t.cut
	return e
}

// crossLongPause spends the spare steps if they will cover the pause, and else shortens it.
func (t *Timeline) crossLongPause(end time.Duration) {
	whole := t.left(end)
	sample := t.run(end, min(t.spare, sampleSteps))
	t.spare -= sample
	left, limit := t.left(end), t.spare
	if float64(sample)*float64(left) > float64(t.spare)*float64(whole-left) {
		t.cut += left.Truncate(day) // whole days, so that a clock stays right
		limit = min(limit, sampleSteps)
	}
	t.spare -= t.run(end, limit)
	t.cut += t.left(end)
}

// left returns how far the device is from a time of the recording.
func (t *Timeline) left(end time.Duration) time.Duration { return max(end-t.cut-t.device.Now(), 0) }

// run advances toward a time of the recording for about limit steps, and returns how many it took.
func (t *Timeline) run(end time.Duration, limit int) (steps int) {
	d := t.device
	end -= t.cut
	for held := len(d.Held()) > 0; ; {
		next, busy := d.Deadline()
		switch {
		case !busy || next > end:
			d.Advance(end)
			return steps
		case steps >= limit:
			return steps
		default:
			steps += stepsOf(next-d.Now(), held)
			d.Advance(next)
		}
	}
}

func stepsOf(wait time.Duration, keyHeld bool) int {
	switch {
	case keyHeld:
		return heldKeySteps
	case wait < time.Second:
		return fastSteps
	}
	return 1
}
