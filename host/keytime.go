package host

import (
	"context"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
)

// TimedKey is a key with the earliest time at which it may have been pressed.
type TimedKey struct {
	Key
	Earliest time.Time
}

// KeyTimer is for programs that must not act on an old key. Every [Panel] from this package implements it.
type KeyTimer interface {
	// TimedKeys replaces [Panel.Keys] and Poll, which return no more keys once it has been called.
	//
	// A key's time allows for a stalled process and for a pause in the polling. Keys can also be delayed by a
	// network or a handshake. On such a line the driver sends a harmless query four times a second, and dates each
	// key from the last query that was answered. Bytes that may be a damaged answer get the zero time.
	TimedKeys() <-chan TimedKey
	// DiscardKeys drops the keys that the panel may have buffered during an outage of its line. It does nothing if
	// the panel buffers none, or if old keys can be recognised by their time.
	DiscardKeys(ctx context.Context) error
}

// keyClock works out how old a key may be. The bus's mu guards it.
type keyClock struct {
	stalls *stall.Detector // nil unless keys are timed
	// emptyAt is the last time at which no key was waiting in the panel or on the line. It is valid only if
	// hasEmptyAt is set, which it is not for a panel that is neither polled nor answers probes.
	emptyAt    time.Time
	hasEmptyAt bool
	pollFailed bool
	// heldSince is set while an exchange's keys are being queued, to the time of its first byte.
	heldSince time.Time
}

// earliest returns the earliest time at which the byte that was just read may have been typed.
func (c *keyClock) earliest() time.Time {
	if c.stalls == nil {
		return time.Time{}
	}
	times := []time.Time{c.stalls.Arrival()}
	if !c.heldSince.IsZero() {
		times = append(times, c.heldSince)
	}
	if c.hasEmptyAt {
		// Use the wall clock too, because the monotonic clock stops while the machine is suspended.
		times = append(times, c.emptyAt, time.Now().Add(-time.Since(c.emptyAt.Round(0))))
	}
	return slices.MinFunc(times, time.Time.Compare)
}

// recordPoll records the result of a poll that began at sent, and whether it emptied the panel's key buffer.
func (d *driver) recordPoll(sent time.Time, emptied bool, err error) {
	d.bus.mu.Lock()
	defer d.bus.mu.Unlock()
	// The first answer after a failure may be a late answer to an earlier poll, so it does not count.
	if err == nil && emptied && !d.clock.pollFailed {
		d.clock.emptyAt = sent
	}
	d.clock.pollFailed, d.checkedAt = err != nil, sent
}

func (d *driver) TimedKeys() <-chan TimedKey {
	d.bus.mu.Lock()
	if d.clock.stalls == nil {
		d.clock.stalls, d.clock.hasEmptyAt = stall.Watch(d.ctx), d.poll != nil
		d.keypad.startTiming()
	}
	d.bus.mu.Unlock()
	d.keysAreTimed.Store(true)
	d.Keys()
	d.wakeUp()
	return d.keypad.timed
}

func (*driver) DiscardKeys(context.Context) error { return nil }

// checksKeys reports whether the keys' times depend on regular polls or probes.
func (d *driver) checksKeys() bool { return d.keysAreTimed.Load() && (d.poll != nil || d.probes()) }

// checkKeys polls or probes if that is due. Without it, keys would seem too old after a long drawing.
func (d *driver) checkKeys(ctx context.Context) error {
	switch {
	case !d.checksKeys() || time.Since(d.checkedAt) < probeInterval:
		return nil
	case d.poll != nil:
		return d.poll(ctx)
	}
	return d.sendProbe(ctx)
}
