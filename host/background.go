package host

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
)

func (d *driver) nudge() {
	select {
	case d.wake <- struct{}{}:
	default:
	}
}

func (d *driver) start() {
	d.life, d.stop = context.WithCancel(context.Background())
	d.background.Go(func() { d.attend(d.life) })
}

// attend draws the screen again when it was lost or a redraw is due, and polls for keys.
func (d *driver) attend(ctx context.Context) {
	var due, redraw <-chan time.Time
	for failing := false; ; {
		if every := d.bus.options.Redraw; redraw == nil && every > 0 {
			redraw = time.After(every) // from the end of the last, which may be slow
		}
		select {
		case <-ctx.Done():
			return
		case <-due:
		case <-redraw:
			redraw = nil
		case <-d.wake:
			if d.lost.Load() && sleep(ctx, settleTime) != nil {
				return
			}
		}
		redrawDue := redraw == nil && d.bus.options.Redraw > 0
		err := d.inTurn(ctx, func() error { return d.maintain(ctx, redrawDue) })
		if errors.Is(err, ErrClosed) || ctx.Err() != nil {
			return
		}
		unexpected := err != nil && !errors.Is(err, line.ErrNoPeer) && !errors.Is(err, ErrRefused)
		if unexpected && !failing {
			d.bus.notify(err.Error())
		}
		switch failing, due = unexpected, nil; {
		case unexpected:
			due = time.After(retryInterval)
		case d.polling.Load() || d.probes() || errors.Is(err, ErrRefused):
			due = time.After(pollInterval)
		}
	}
}

func (d *driver) maintain(ctx context.Context, redraw bool) error {
	// A panel that echoes its keys would lose them to a redraw while its operator types.
	if typing := redraw && d.echoed.Swap(false); redraw && !typing {
		d.screen.need = max(d.screen.need, needModes)
	}
	if d.polling.Load() {
		if err := d.poll(ctx); err != nil {
			d.lost.Store(true) // it may come back with a blank screen
			return err
		}
	} else if err := d.checkKeys(ctx); err != nil {
		return err
	}
	return d.restore(ctx)
}
