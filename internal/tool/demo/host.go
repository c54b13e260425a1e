package demo

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
)

const (
	// tickTime is the step of a program's own time.
	tickTime = 500 * time.Millisecond
	// checkTime is how often a host makes sure that its panel has not restarted.
	checkTime = 3 * time.Second
)

// program is what a host is for.
type program interface {
	press(host.Key)
	tick()
	frame() frame
}

// fittings are what a host uses of one family, beyond [host.Panel].
type fittings interface {
	setUp(context.Context) error
	// signal sends the lamps or bells that have changed.
	signal(ctx context.Context, from, to frame) error
	// check repairs what a restart of the panel may have lost.
	check(ctx context.Context, shown frame) error
}

// sampleHost keeps a panel showing its program's frame.
type sampleHost struct {
	program  program
	panel    host.Panel
	fittings fittings
	shown    frame
}

// run outlasts every error: a panel is silent while its set-up menu is open, and
// the next check puts it right.
func (h *sampleHost) run(ctx context.Context) {
	_ = h.fittings.setUp(ctx)
	ticks, checks := time.Tick(tickTime), time.Tick(checkTime)
	for ctx.Err() == nil {
		_ = h.update(ctx)
		select {
		case <-ctx.Done():
		case key := <-h.panel.Keys():
			h.program.press(key)
		case <-ticks:
			h.program.tick()
		case <-checks:
			_ = h.fittings.check(ctx, h.shown)
		}
	}
}

// update shows the whole frame, of which the driver sends only what has changed.
func (h *sampleHost) update(ctx context.Context) error {
	from, to := h.shown, h.program.frame()
	h.shown = to
	err := errors.Join(h.panel.Show(ctx, to.rows...), h.fittings.signal(ctx, from, to))
	if to.beeps != from.beeps {
		err = errors.Join(err, h.panel.Beep(ctx))
	}
	return err
}
