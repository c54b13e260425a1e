package bridge

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

const (
	// burstGap is shorter than any panel's repeat period, and than anyone can type.
	burstGap = 90 * time.Millisecond
	// backlogAge is more than a key's apparent age on a healthy line.
	backlogAge = 500 * time.Millisecond
	// outcomeTimeout limits the wait for a key's outcome. A later loss shows in [panel.Status.LostKeys].
	outcomeTimeout = 10 * time.Second
)

// These errors say why a key was not forwarded.
var (
	errOutage   = errors.New("the key was dropped: it may be from before the real panel's line was back")
	errBacklog  = errors.New("the key was dropped: it had piled up with repeats")
	errOnlyWoke = errors.New("the key was dropped: it only woke the emulated panel")
)

// repeatFilter drops old repeats of a key that arrive in one burst. It also drops the rest of that burst, or 110
// would reach the host as 10.
type repeatFilter struct {
	last     host.Key
	lastAt   time.Time
	dropping bool
}

func (f *repeatFilter) drops(key host.TimedKey, now time.Time) bool {
	queued := now.Sub(f.lastAt) < burstGap && now.Sub(key.Earliest) > backlogAge
	f.dropping = queued && (f.dropping || key.Key == f.last)
	f.last, f.lastAt = key.Key, now
	return f.dropping
}

// forwardKeys presses the real panel's keys on the emulated one, until ctx ends.
func (b *Bridge) forwardKeys(ctx context.Context, keys <-chan host.TimedKey) {
	var (
		warned   = map[host.Key]bool{}
		repeats  repeatFilter
		outcomes sync.WaitGroup
	)
	defer outcomes.Wait()
	for {
		var key host.TimedKey
		var open bool
		select {
		case <-ctx.Done():
		case key, open = <-keys:
		}
		if !open {
			return
		}
		target, warning := b.find(key.Key, b.fromKeypad())
		if warning != "" && !warned[key.Key] {
			warned[key.Key] = true
			b.o.Log.Warn(b.describeKey(key.Key) + " " + warning + "; see --keymap")
		}
		if target.name == "" {
			continue
		}
		delivery, err := b.forwardKey(key, target, &repeats)
		switch {
		case err == nil:
			b.notices.keyForwarded()
			outcomes.Go(func() { b.awaitOutcome(ctx, delivery) })
		case !errors.Is(err, panel.ErrClosed):
			b.o.Log.Warn(err.Error()) // omit the key's name, which may be part of a PIN
			b.showKeyNotice(keyNotSent)
		}
	}
}

func (b *Bridge) forwardKey(key host.TimedKey, target stroke, repeats *repeatFilter) (d panel.AwaitOutcome, err error) {
	now, deadline := time.Now(), key.Earliest.Add(panel.MaxKeyAge)
	queued := !b.sendsEntries && repeats.drops(key, now)
	switch {
	case b.outages.Load() != b.recovered.Load():
		return nil, errOutage
	case now.After(deadline):
		return nil, panel.ErrLate
	case queued:
		return nil, errBacklog
	}
	err = b.clicks.during(func() (err error) {
		d, err = press(b.o.From, target, deadline)
		return err
	})
	return d, err
}

// awaitOutcome shows a notice if the emulated panel accepted a key but could not deliver it to the host.
func (b *Bridge) awaitOutcome(ctx context.Context, delivery panel.AwaitOutcome) {
	ctx, cancel := context.WithTimeout(ctx, outcomeTimeout)
	defer cancel()
	outcome := delivery(ctx)
	if outcome.Delivery == panel.Waiting {
		outcome = delivery(ctx)
	}
	switch outcome.Delivery {
	case panel.Lost:
		b.showKeyNotice(keyNotSent)
	case panel.Unconfirmed:
		b.showKeyNotice(keyMayBeLost)
	}
}

func (b *Bridge) showKeyNotice(text string) {
	b.notices.setKeyNotice(text)
	b.wakeUp()
}

// fromKeypad returns the emulated panel's keys with their current codes.
func (b *Bridge) fromKeypad() (k keypad) {
	b.o.From.Inspect(func(d *device.Device) { k = keypad{d.Config(), d.Keys()} })
	return k
}

// press presses a key with its modifier, if any, and leaves shift and ALT as they were.
func press(p *panel.Panel, s stroke, deadline time.Time) (panel.AwaitOutcome, error) {
	move := func(name string, action panel.Action) (panel.AwaitOutcome, error) {
		return p.MoveKey(panel.KeyMove{Key: name, Action: action, Deadline: deadline})
	}
	shiftKey := p.Config().Model().ShiftKey
	shifted := func() bool { return p.Snapshot().Indicators[shiftKey] == device.On }
	switch {
	case s.modifier == "":
	case s.modifier != shiftKey: // a modifier such as ALT is held down, whereas shift is pressed before the key
		if _, err := move(s.modifier, panel.Down); err != nil {
			return nil, err
		}
		defer func() { _ = p.SetKey(s.modifier, false) }() // only a stopped panel refuses
	case !shifted():
		if _, err := move(shiftKey, panel.Press); err != nil {
			return nil, err
		}
		// The first key only wakes a sleeping panel, which would then send the next one unshifted.
		if !shifted() {
			return nil, errOnlyWoke
		}
		defer func() {
			if shifted() { // shift is in locking mode
				_ = p.Press(shiftKey)
			}
		}()
	}
	return move(s.name, panel.Press)
}
