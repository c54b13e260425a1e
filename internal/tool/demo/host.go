package demo

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
)

const (
	// tickInterval is how often a program's tick is called.
	tickInterval = 500 * time.Millisecond
	// repairInterval is how often a host repairs its panel, which may have restarted unnoticed.
	repairInterval = 3 * time.Second
)

// program is the application logic of a sample host.
type program interface {
	press(host.Key)
	tick()
	frame() frame
}

// adapter does the part of a host's work that needs more than [host.Panel].
type adapter interface {
	setUp(context.Context) error
	// updateIndicators sends the lamps or bells that differ between two frames.
	updateIndicators(ctx context.Context, from, to frame) error
	// repair restores whatever a restart of the panel may have lost.
	repair(ctx context.Context, shown frame) error
}

// sampleHost keeps a panel showing its program's frame.
type sampleHost struct {
	program program
	panel   host.Panel
	adapter adapter
	shown   frame
}

// run ignores errors: a panel does not answer while its set-up menu is open, and the next repair restores it.
func (h *sampleHost) run(ctx context.Context) {
	_ = h.adapter.setUp(ctx)
	ticks, repairs := time.Tick(tickInterval), time.Tick(repairInterval)
	for ctx.Err() == nil {
		_ = h.update(ctx)
		select {
		case <-ctx.Done():
		case key := <-h.panel.Keys():
			h.program.press(key)
		case <-ticks:
			h.program.tick()
		case <-repairs:
			_ = h.adapter.repair(ctx, h.shown)
		}
	}
}

// update shows the program's current frame. The driver sends only what has changed.
func (h *sampleHost) update(ctx context.Context) error {
	from, to := h.shown, h.program.frame()
	h.shown = to
	err := errors.Join(h.panel.Show(ctx, to.rows...), h.adapter.updateIndicators(ctx, from, to))
	if to.beeps != from.beeps {
		err = errors.Join(err, h.panel.Beep(ctx))
	}
	return err
}
