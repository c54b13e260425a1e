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
	// burstGap is below the period of any panel's repeats, and of any finger.
	burstGap = 90 * time.Millisecond
	// backlogAge is above the doubt about a key's time while all is well.
	backlogAge = 500 * time.Millisecond
	// outcomeTimeout bounds the wait for a key's outcome. A later loss shows in the panel's count.
	outcomeTimeout = 10 * time.Second
)

// Why a key does not cross.
var (
	errOutage   = errors.New("the key was dropped: it may be from before the real panel's line was back")
	errBacklog  = errors.New("the key was dropped: it had piled up with repeats")
	errOnlyWoke = errors.New("the key was dropped: it only woke the emulated panel")
)

// backlog finds repeats that have piled up. The keys behind them go too, or 110
// would arrive as 10.
type backlog struct {
	last     host.Key
	lastAt   time.Time
	dropping bool
}

func (l *backlog) drops(key host.TimedKey, now time.Time) bool {
	piled := now.Sub(l.lastAt) < burstGap && now.Sub(key.Earliest) > backlogAge
	l.dropping = piled && (l.dropping || key.Key == l.last)
	l.last, l.lastAt = key.Key, now
	return l.dropping
}

// carryKeys presses the real panel's keys on the emulated one.
func (b *Bridge) carryKeys(ctx context.Context, keys <-chan host.TimedKey) {
	var (
		told     [256]bool
		pile     backlog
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
		target, doubt := b.find(key.Key, b.fromKeypad())
		if doubt != "" && !told[key.Code] {
			told[key.Code] = true
			b.o.Log.Warn("the key that sends " + byteName(key.Code) + " " + doubt + "; see --keymap")
		}
		if target.name == "" {
			continue
		}
		switch delivery, err := b.carry(key, target, &pile); {
		case err == nil:
			b.notices.keyCrossed()
			outcomes.Go(func() { b.awaitOutcome(ctx, delivery) })
		case !errors.Is(err, panel.ErrClosed):
			b.o.Log.Warn(err.Error()) // without the key's name, which may be part of a PIN
			b.tell(keyNotSent)
		}
	}
}

func (b *Bridge) carry(key host.TimedKey, target stroke, pile *backlog) (delivery panel.Delivery, err error) {
	now, deadline := time.Now(), key.Earliest.Add(panel.MaxKeyAge)
	piled := !b.sendsEntries && pile.drops(key, now)
	switch {
	case b.outages.Load() != b.recovered.Load():
		return nil, errOutage
	case now.After(deadline):
		return nil, panel.ErrLate
	case piled:
		return nil, errBacklog
	}
	err = b.clicks.during(func() (err error) {
		delivery, err = press(b.o.From, target, deadline)
		return err
	})
	return delivery, err
}

// awaitOutcome tells the operator of a key that the emulated panel took, and then lost.
func (b *Bridge) awaitOutcome(ctx context.Context, delivery panel.Delivery) {
	ctx, cancel := context.WithTimeout(ctx, outcomeTimeout)
	defer cancel()
	outcome := delivery(ctx)
	if outcome.Fate == panel.Waiting {
		outcome = delivery(ctx)
	}
	switch outcome.Fate {
	case panel.Lost:
		b.tell(keyNotSent)
	case panel.Unconfirmed:
		b.tell(keyInDoubt)
	}
}

func (b *Bridge) tell(text string) {
	b.notices.aboutKey(text)
	b.nudge()
}

// fromKeypad returns the emulated panel's keys as they are at present.
func (b *Bridge) fromKeypad() (k keypad) {
	b.o.From.Inspect(func(d *device.Device) { k = keypad{d.Config(), d.Keys()} })
	return k
}

// press makes a stroke, and leaves shift and ALT as it found them.
func press(p *panel.Panel, s stroke, deadline time.Time) (panel.Delivery, error) {
	move := func(name string, action panel.Action) (panel.Delivery, error) {
		return p.MoveKey(panel.KeyMove{Key: name, Action: action, Deadline: deadline})
	}
	shiftKey := p.Config().Model().ShiftKey
	shifted := func() bool { return p.Snapshot().Indicators[shiftKey] == device.On }
	switch {
	case s.modifier == "":
	case s.modifier != shiftKey: // it is held, as ALT is
		if _, err := move(s.modifier, panel.Down); err != nil {
			return nil, err
		}
		defer func() { _ = p.SetKey(s.modifier, false) }() // only a stopped panel refuses
	case !shifted():
		if _, err := move(shiftKey, panel.Press); err != nil {
			return nil, err
		}
		// A sleeping panel only wakes at the first key, and would send the next unshifted.
		if !shifted() {
			return nil, errOnlyWoke
		}
		defer func() {
			if shifted() { // it locks
				_ = p.Press(shiftKey)
			}
		}()
	}
	return move(s.name, panel.Press)
}
