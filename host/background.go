package host

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/line"
)

// wakeUp makes the background goroutine run without waiting for its timers.
func (d *driver) wakeUp() {
	select {
	case d.wake <- struct{}{}:
	default:
	}
}

func (d *driver) start() {
	d.ctx, d.stop = context.WithCancel(context.Background())
	d.background.Go(func() { d.runBackground(d.ctx) })
}

// runBackground polls for keys, restores the screen after a restart, and makes the periodic redraws.
func (d *driver) runBackground(ctx context.Context) {
	var due, redraw <-chan time.Time
	for failing := false; ; {
		if every := d.bus.options.Redraw; redraw == nil && every > 0 {
			redraw = time.After(every) // counted from the end of the last redraw, which may be slow
		}
		select {
		case <-ctx.Done():
			return
		case <-due:
		case <-redraw:
			redraw = nil
		case <-d.wake:
			if d.needsRestore.Load() && backoff.Sleep(ctx, settleTime) != nil {
				return
			}
		}
		redrawDue := redraw == nil && d.bus.options.Redraw > 0
		err := d.withBus(ctx, func() error { return d.maintain(ctx, redrawDue) })
		if errors.Is(err, ErrClosed) || ctx.Err() != nil {
			return
		}
		unexpected := err != nil && !errors.Is(err, line.ErrNoPeer) && !errors.Is(err, errEditing)
		if unexpected && !failing {
			d.bus.notify(err.Error())
		}
		failing, due = unexpected, nil
		switch {
		case unexpected:
			due = time.After(retryInterval)
		case d.polling.Load() || d.probes() || errors.Is(err, errEditing):
			due = time.After(pollInterval)
		}
	}
}

func (d *driver) maintain(ctx context.Context, redraw bool) error {
	// Skip the redraw while the operator types, because it would erase the keys that the panel has echoed.
	if redraw && !d.keyEchoed.Swap(false) {
		d.screen.redraw = max(d.screen.redraw, redrawAll)
	}
	if d.polling.Load() {
		if err := d.poll(ctx); err != nil {
			d.needsRestore.Store(true) // the panel may come back with a blank screen
			return err
		}
	} else if err := d.checkKeys(ctx); err != nil {
		return err
	}
	return d.restore(ctx)
}
