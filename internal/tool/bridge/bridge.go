// Package bridge implements "faceplate bridge": it shows an emulated panel on a real one of any model, and forwards
// the real one's keys. It reads snapshots from package panel and draws them through package host, so the emulated
// panel never waits for the real one.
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
	// staleKeyTime is how long keys are still dropped after an outage, because they may date from before it.
	staleKeyTime = 250 * time.Millisecond
	// stopTimeout limits the time spent drawing the final notice.
	stopTimeout = 3 * time.Second
)

// Options configure a bridge.
type Options struct {
	From   *panel.Panel
	To     device.Config // how the real panel is set
	Keys   KeyMap
	Window Window
	// Redraw is how often the real panel is drawn anew; 0 for never.
	Redraw   time.Duration
	Cautions CautionPolicy
	// HostConnects is true if the host opens the emulated panel's line, as with a listening port or a pty. Such a
	// host may connect anew for each message.
	HostConnects bool
	// KeysChanged, if not nil, is called when [Bridge.KeyTable] has changed.
	KeysChanged func()
	Log         *slog.Logger
}

// Bridge joins an emulated panel to a real one.
type Bridge struct {
	o          Options
	wake       chan struct{}
	notices    *notices
	clicks     *clickFilter
	positions  positions
	firstTable []string // the key table at the start
	// realKeys and sendsEntries describe the real panel.
	realKeys     []realKey
	sendsEntries bool
	// outages counts the line's failures, and recovered is that count at the last recovery. Keys are dropped while
	// the two differ.
	outages, recovered atomic.Int64
}

// New returns a bridge that does nothing until [Bridge.Run].
func New(o Options) *Bridge {
	b := &Bridge{
		o: o, wake: make(chan struct{}, 1), notices: newNotices(o),
		clicks:    &clickFilter{from: o.From, realPanelClicks: keysClick(o.To)},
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
	b.wakeUp()
}

func (b *Bridge) wakeUp() {
	select {
	case b.wake <- struct{}{}:
	default:
	}
}

// Run drives the real panel until ctx ends, and then shows on it that the bridge has stopped. It retries after any
// error from that panel.
func (b *Bridge) Run(ctx context.Context, to host.Panel) {
	defer b.o.From.Watch(b.wake)()
	var workers sync.WaitGroup
	defer workers.Wait()
	keys := to.(host.KeyTimer).TimedKeys()
	workers.Go(func() { b.forwardKeys(ctx, keys) })
	if b.o.KeysChanged != nil {
		workers.Go(func() { b.watchKeyTable(ctx) })
	}

	r := newRenderer(to, b.o)
	b.drawLoop(ctx, r)
	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTimeout)
	defer cancel()
	if err := r.showStopped(stopping); err != nil {
		b.o.Log.Warn("the " + b.o.To.Model().Name + " may still show its last screen: " + err.Error())
	}
}

// drawLoop keeps the real panel up to date until ctx ends.
func (b *Bridge) drawLoop(ctx context.Context, r *renderer) {
	for failing := false; ; {
		next, err := b.update(ctx, r)
		wake := b.wake
		switch {
		case ctx.Err() != nil:
			return
		case err == nil:
			if failing {
				b.o.Log.Info("the " + b.o.To.Model().Name + " is shown again")
			}
			failing = false
		case errors.Is(err, host.ErrRefused) && b.o.To.Drive().ReadReply == nil: // its operator is typing
			next, wake = retryInterval, nil
		default:
			if !failing && !errors.Is(err, line.ErrNoPeer) { // lineChanged has logged that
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

// update draws the newest snapshot, and returns the time until the next update if nothing changes.
func (b *Bridge) update(ctx context.Context, r *renderer) (time.Duration, error) {
	outages := b.outages.Load()
	recovering := outages != b.recovered.Load()
	s, now := b.clicks.snapshot(), time.Now()
	if recovering {
		r.beeps = s.Beeps // skip the beeps from the outage, which would mislead now
	}
	next := min(cmp.Or(blink(&s, now), noticeTick), noticeTick)
	n := b.notices.due(b.o.From.Status(), now)
	if err := r.show(ctx, s, n); err != nil {
		return 0, err
	}
	b.notices.shown(n, time.Now())
	if recovering {
		if err := r.to.Redraw(ctx); err != nil {
			return 0, err
		}
		if err := r.to.(host.KeyTimer).DiscardKeys(ctx); err != nil {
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
