package demo

import (
	"context"
	"time"
)

const (
	// tickTime is the step of a program's own time.
	tickTime = 500 * time.Millisecond
	// checkTime is how often a host makes sure that its panel has not restarted.
	checkTime = 3 * time.Second
)

// program is what a host is for.
type program interface {
	press(key byte)
	tick()
	frame() frame
}

// driver makes and reads one family's bytes.
type driver interface {
	// setUp brings a panel in any state to a blank screen with no signals.
	setUp(*batch)
	write(out *batch, row, col int, text []rune)
	// signal sends what has changed in a frame, other than text.
	signal(out *batch, from, to frame)
	// check finds out whether the panel has restarted or, where it cannot be
	// asked, repeats all that a restart would have lost.
	check(out *batch, shown frame)
	hear(b byte) meaning
}

// installer is a driver that has to write to the panel's EEPROM, at the start
// and whenever it finds that erased.
type installer interface {
	install(ctx context.Context, send func([]byte))
}

// meaning is what a byte from the panel is.
type meaning int

const (
	isKey meaning = iota
	isAnswer
	isRestart
	isErased
)

// host keeps a panel showing its program's frame.
type host struct {
	program program
	driver  driver
	send    func([]byte)

	shown frame
	out   batch
}

func (h *host) run(ctx context.Context, inbox <-chan byte) {
	h.startOver()
	h.update()
	h.install(ctx)
	ticks, checks := time.NewTicker(tickTime), time.NewTicker(checkTime)
	defer ticks.Stop()
	defer checks.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case b := <-inbox:
			h.hear(ctx, b)
		case <-ticks.C:
			h.program.tick()
		case <-checks.C:
			h.driver.check(&h.out, h.shown)
		}
		h.update()
	}
}

func (h *host) install(ctx context.Context) {
	if d, ok := h.driver.(installer); ok {
		d.install(ctx, h.send)
	}
}

func (h *host) hear(ctx context.Context, b byte) {
	switch h.driver.hear(b) {
	case isKey:
		h.program.press(b)
	case isRestart:
		h.startOver()
	case isErased:
		h.install(ctx)
	case isAnswer:
	}
}

func (h *host) startOver() {
	h.driver.setUp(&h.out)
	h.shown = frame{beeps: h.shown.beeps}
}

// update sends what differs between the panel and the program's frame.
func (h *host) update() {
	next := h.program.frame()
	for row, text := range next.rows {
		if col, changed := difference(h.shown.row(row), cells(text)); len(changed) > 0 {
			h.driver.write(&h.out, row, col, changed)
		}
	}
	h.driver.signal(&h.out, h.shown, next)
	h.shown = next
	if len(h.out) > 0 {
		h.send(h.out)
		h.out = h.out[:0]
	}
}
