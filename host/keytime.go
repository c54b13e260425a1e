package host

import (
	"context"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
)

// TimedKey is a key with the earliest time at which it may have been pressed.
type TimedKey struct {
	Key
	Earliest time.Time
}

// KeyTimer is for a program that must not act on an old key. Every [Panel] that
// this package opens is one.
type KeyTimer interface {
	// TimedKeys takes the place of [Panel.Keys] and Poll, which get no key after it.
	//
	// A key's time allows for a process that stood still, and for a pause in the
	// polling. Where keys can wait unseen, as on a network or behind a handshake,
	// the driver asks the panel a harmless question four times a second, and dates
	// a key from the last one that was answered. Bytes that may be a damaged answer get the zero time.
	TimedKeys() <-chan TimedKey
	// DiscardKeys empties a panel that may have kept keys through an outage of its line.
	// It does nothing for a panel that keeps none, or whose old keys show by their time.
	DiscardKeys(ctx context.Context) error
}

// keyClock works out how old a key may be. The bus's mu guards it.
type keyClock struct {
	stalls *stall.Detector // nil unless keys are timed
	// emptyAt is when no key last waited in the panel or on the line. It counts once
	// hasEmptyAt is set, since a panel that is never asked, or never answers, has none.
	emptyAt    time.Time
	hasEmptyAt bool
	pollFailed bool
	// heldSince is when the first byte came of the exchange whose keys are being passed on.
	heldSince time.Time
}

// earliest dates a byte that has just been read.
func (c *keyClock) earliest() time.Time {
	if c.stalls == nil {
		return time.Time{}
	}
	at := c.stalls.Arrival()
	if !c.heldSince.IsZero() {
		at = earlier(at, c.heldSince)
	}
	if c.hasEmptyAt {
		// The wall clock is asked too, because the monotonic one stops while a machine is suspended.
		at = earlier(earlier(at, c.emptyAt), time.Now().Add(-time.Since(c.emptyAt.Round(0))))
	}
	return at
}

func earlier(a, b time.Time) time.Time {
	if b.Before(a) {
		return b
	}
	return a
}

// notePoll takes the result of a poll that began at sent, and whether it has left
// the panel without keys.
func (d *driver) notePoll(sent time.Time, emptied bool, err error) {
	d.bus.mu.Lock()
	defer d.bus.mu.Unlock()
	// The first answer after a failure may be the late one to an earlier poll.
	if err == nil && emptied && !d.clock.pollFailed {
		d.clock.emptyAt = sent
	}
	d.clock.pollFailed, d.checkedAt = err != nil, sent
}

func (d *driver) TimedKeys() <-chan TimedKey {
	d.bus.mu.Lock()
	if d.clock.stalls == nil {
		d.clock.stalls, d.clock.hasEmptyAt = stall.Watch(d.life), d.poll != nil
		d.keypad.startTiming()
	}
	d.bus.mu.Unlock()
	d.timing.Store(true)
	d.Keys()
	d.nudge()
	return d.keypad.timed
}

func (*driver) DiscardKeys(context.Context) error { return nil }

// checksKeys reports whether the keys' times depend on regular polls or probes.
func (d *driver) checksKeys() bool { return d.timing.Load() && (d.poll != nil || d.probes()) }

// checkKeys polls or probes if that is due, so that a long drawing does not age the keys.
func (d *driver) checkKeys(ctx context.Context) error {
	switch {
	case !d.checksKeys() || time.Since(d.checkedAt) < probeInterval:
		return nil
	case d.poll != nil:
		return d.poll(ctx)
	}
	return d.sendProbe(ctx)
}
