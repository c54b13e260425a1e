// Package bridge shows an emulated panel on a real one of any model, and presses
// the real one's keys on it. The emulated panel never waits for the real one.
package bridge

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

const (
	retryInterval = 500 * time.Millisecond
	// staleKeyTime is how long after an outage a key may still be one from before.
	staleKeyTime = 250 * time.Millisecond
)

// Options describe a bridge.
type Options struct {
	From   *panel.Panel
	To     device.Config // how the real panel is set
	Keys   KeyMap
	Window Window
	// Redraw is how often a panel that cannot announce a restart is drawn anew; 0 for never.
	Redraw time.Duration
	Log    *slog.Logger
}

// Bridge joins an emulated panel to a real one.
type Bridge struct {
	o    Options
	wake chan struct{}
	// Keys cross only while every outage has been mended.
	outages, mended atomic.Int64
}

// New returns a bridge that does nothing until [Bridge.Run].
func New(o Options) *Bridge { return &Bridge{o: o, wake: make(chan struct{}, 1)} }

// LineChanged is the [host.Options.Notify] of the real panel's bus.
func (b *Bridge) LineChanged(text string) {
	b.o.Log.Info("to-line: " + text)
	b.outages.Add(1)
	select {
	case b.wake <- struct{}{}:
	default:
	}
}

// Run drives the real panel until ctx ends. No failure of that panel ends it.
func (b *Bridge) Run(ctx context.Context, to host.Panel) {
	defer b.o.From.Watch(b.wake)()
	var keys sync.WaitGroup
	defer keys.Wait()
	keys.Go(func() { b.carryKeys(ctx, to.Keys()) })

	var redraw <-chan time.Time
	if !announcesRestart(b.o.To) {
		redraw = time.Tick(b.o.Redraw)
	}
	m := newMirror(to, b.o)
	for stale, failing := false, false; ; {
		next, err := b.update(ctx, m, stale)
		wake := b.wake
		switch {
		case ctx.Err() != nil:
			return
		case err == nil:
			if failing {
				b.o.Log.Info("the " + b.o.To.Model().Name + " is shown again")
			}
			stale, failing = false, false
		case errors.Is(err, host.ErrRefused): // its operator is typing
			next, wake = retryInterval, nil
		default:
			if !failing && !errors.Is(err, line.ErrNoPeer) { // which the line has told
				b.o.Log.Warn(err.Error() + "; the bridge keeps trying")
				failing = true
			}
			b.outages.Add(1)
			next, wake = retryInterval, nil
		}
		var due <-chan time.Time
		if next > 0 {
			due = time.After(next)
		}
		select {
		case <-ctx.Done():
			return
		case <-wake:
		case <-due:
		case <-redraw:
			stale = true
		}
	}
}

// update draws the newest snapshot, and returns when it is next due unasked, or 0.
func (b *Bridge) update(ctx context.Context, m *mirror, stale bool) (time.Duration, error) {
	outages := b.outages.Load()
	mending := outages != b.mended.Load()
	s := b.o.From.Snapshot()
	if mending {
		m.beeps = s.Beeps // a late beep would mislead
	}
	next := blink(&s, time.Now())
	if err := m.show(ctx, s); err != nil {
		return 0, err
	}
	if stale || mending {
		if err := m.to.Redraw(ctx); err != nil {
			return 0, err
		}
	}
	if mending {
		if err := discardKeys(ctx, m.to); err != nil {
			return 0, err
		}
		select {
		case <-ctx.Done():
		case <-time.After(staleKeyTime):
			b.mended.Store(outages)
		}
	}
	return next, nil
}

// discardKeys empties a panel that has kept keys through an outage.
func discardKeys(ctx context.Context, to host.Panel) (err error) {
	switch p := to.(type) {
	case *host.QTERM:
		err = p.FlushKeys(ctx)
	case *host.APT:
		_, err = p.Poll(ctx)
	case *host.QTP:
		for more := true; more && err == nil; {
			_, more, err = p.Poll(ctx)
		}
	}
	if errors.Is(err, errors.ErrUnsupported) {
		return nil
	}
	return err
}

func announcesRestart(c device.Config) bool {
	return c.Model().Family == familyAPT && c.Get("interface") != "rs485"
}

func (b *Bridge) carryKeys(ctx context.Context, keys <-chan host.Key) {
	var told [256]bool
	for {
		select {
		case <-ctx.Done():
			return
		case key, open := <-keys:
			if !open {
				return
			}
			if b.outages.Load() != b.mended.Load() {
				continue
			}
			target, known := b.o.Keys.find(key, b.o.To, b.fromStrokes())
			switch {
			case target.name != "":
				if err := press(b.o.From, target); err != nil && !errors.Is(err, panel.ErrClosed) {
					b.o.Log.Warn(err.Error())
				}
			case !known && !told[key.Code]:
				told[key.Code] = true
				b.o.Log.Warn("the key that sends " + byteName(key.Code) + " is not mapped; see --keymap")
			}
		}
	}
}

// fromStrokes returns what the emulated panel's keys mean at present.
func (b *Bridge) fromStrokes() (list []meant) {
	b.o.From.Inspect(func(d *device.Device) { list = strokesOf(d.Config(), d.Keys()) })
	return list
}
