// Package bridge shows an emulated panel on a real one of any model, and presses
// the real one's keys on it. The emulated panel never waits for the real one.
package bridge

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

const (
	retryInterval = 500 * time.Millisecond
	// staleKeyTime is how long after an outage a key may still be one from before.
	staleKeyTime = 250 * time.Millisecond
	// stopTimeout is how long the last notice may delay the end.
	stopTimeout = 3 * time.Second
)

// Options describe a bridge.
type Options struct {
	From   *panel.Panel
	To     device.Config // how the real panel is set
	Keys   KeyMap
	Window Window
	// Redraw is how often the real panel is drawn anew; 0 for never.
	Redraw   time.Duration
	Cautions CautionPolicy
	// HostCalls says that the host opens the emulated panel's line, as it does a
	// listening port or a pty, and so may do that for each message.
	HostCalls bool
	// KeysChanged, if not nil, is called when [Bridge.KeyTable] has changed.
	KeysChanged func()
	Log         *slog.Logger
}

// Bridge joins an emulated panel to a real one.
type Bridge struct {
	o          Options
	wake       chan struct{}
	notices    *notices
	clicks     *clicks
	positions  positions
	firstTable []string // the key table at the start
	// realKeys and sendsEntries describe the real panel.
	realKeys     []realKey
	sendsEntries bool
	// Keys cross only while the real panel has recovered from every outage.
	outages, recovered atomic.Int64
}

// New returns a bridge that does nothing until [Bridge.Run].
func New(o Options) *Bridge {
	b := &Bridge{
		o: o, wake: make(chan struct{}, 1), notices: newNotices(o),
		clicks:    &clicks{from: o.From, realClicks: keysClick(o.To)},
		positions: positionsOf(o.From.Config(), o.To),
		realKeys:  realKeysOf(o.To), sendsEntries: o.To.Drive().SendsEntries,
	}
	b.firstTable = b.KeyTable()
	return b
}

// BusOptions adds what the bridge needs to the options of the real panel's bus.
func (b *Bridge) BusOptions(o host.Options) host.Options {
	o.Wait, o.AckTimeout, o.Redraw, o.Notify = true, panel.MaxKeyAge, b.o.Redraw, b.lineChanged
	return o
}

func (b *Bridge) lineChanged(text string) {
	b.o.Log.Info("to-line: " + text)
	b.outages.Add(1)
	b.nudge()
}

func (b *Bridge) nudge() {
	select {
	case b.wake <- struct{}{}:
	default:
	}
}

// Run drives the real panel until ctx ends, and then says on it that the bridge has
// stopped. No failure of that panel ends it.
func (b *Bridge) Run(ctx context.Context, to host.Panel) {
	defer b.o.From.Watch(b.wake)()
	var carrying sync.WaitGroup
	defer carrying.Wait()
	keys := to.(host.KeyTimer).TimedKeys()
	carrying.Go(func() { b.carryKeys(ctx, keys) })
	if b.o.KeysChanged != nil {
		carrying.Go(func() { b.watchKeyTable(ctx) })
	}

	m := newMirror(to, b.o)
	b.follow(ctx, m)
	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
	defer cancel()
	if err := m.showStopped(stopping); err != nil {
		b.o.Log.Warn("the " + b.o.To.Model().Name + " may still show its last screen: " + err.Error())
	}
}

// follow keeps the real panel up to date until ctx ends.
func (b *Bridge) follow(ctx context.Context, m *mirror) {
	for failing := false; ; {
		next, err := b.update(ctx, m)
		wake := b.wake
		switch {
		case ctx.Err() != nil:
			return
		case err == nil:
			if failing {
				b.o.Log.Info("the " + b.o.To.Model().Name + " is shown again")
			}
			failing = false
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
		select {
		case <-ctx.Done():
			return
		case <-wake:
		case <-time.After(next):
		}
	}
}

// update draws the newest snapshot, and returns when it is next due unasked.
func (b *Bridge) update(ctx context.Context, m *mirror) (time.Duration, error) {
	outages := b.outages.Load()
	recovering := outages != b.recovered.Load()
	s, now := b.clicks.snapshot(), time.Now()
	if recovering {
		m.beeps = s.Beeps // a late beep would mislead
	}
	next := min(cmp.Or(blink(&s, now), noticeTick), noticeTick)
	n := b.notices.due(b.o.From.Status(), now)
	if err := m.show(ctx, s, n); err != nil {
		return 0, err
	}
	b.notices.shown(n, time.Now())
	if recovering {
		if err := m.to.Redraw(ctx); err != nil {
			return 0, err
		}
		if err := m.to.(host.KeyTimer).DiscardKeys(ctx); err != nil {
			return 0, err
		}
		select {
		case <-ctx.Done():
		case <-time.After(staleKeyTime):
			b.recovered.Store(outages)
		}
	}
	return next, nil
}
