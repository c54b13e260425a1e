package host

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// longestAnswer is above any that a panel gives; more is noise.
	longestAnswer = 2048
	// usualAnswer is how many bytes a time-out allows for, at the baud rate.
	usualAnswer = 80
)

// frame is a piece as it goes on the line.
type frame struct {
	piece
	address []byte // with the ninth bit set
}

// verdict is what the bytes that have come since a question amount to.
type verdict struct {
	answer, keys []byte
	complete     bool
	err          error
}

// exchange collects an answer. It outlasts a caller that gives up, so that the
// answer is not taken for keys.
type exchange struct {
	driver  *driver
	judge   func(heard []byte) verdict
	heard   []byte
	heardAt time.Time // of the first byte, at the earliest
	timer   *time.Timer
	verdict verdict
	done    chan struct{}
}

// awaitReady waits until the panels have answered and executed all that was sent.
func (b *Bus) awaitReady(ctx context.Context) error {
	b.mu.Lock()
	pending := b.pending
	b.mu.Unlock()
	if pending != nil {
		select {
		case <-pending.done:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return sleep(ctx, time.Until(b.readyAt))
}

// transmit sends a frame once the panel has room for it.
func (d *driver) transmit(ctx context.Context, f frame) error {
	if err := d.bus.awaitReady(ctx); err != nil {
		return err
	}
	return d.transmitNow(ctx, f)
}

func (d *driver) transmitNow(ctx context.Context, f frame) error {
	chunks := []wire.Chunk{{Data: f.bytes()}}
	if f.address != nil {
		chunks = []wire.Chunk{{Data: f.address, Marked: true}, chunks[0]}
	}
	if err := d.bus.transport().Send(ctx, chunks...); err != nil {
		return fmt.Errorf("cannot send to %s: %w", d.describe(), err)
	}
	d.bus.readyAt = time.Now().Add(f.duration(d.port))
	return nil
}

// ask sends a frame and waits until judge finds the answer complete.
func (d *driver) ask(ctx context.Context, f frame, judge func([]byte) verdict) (verdict, error) {
	return d.askWithin(ctx, d.bus.options.Timeout+d.answerDelay+usualAnswer*d.port.CharTime(), f, judge)
}

func (d *driver) askWithin(ctx context.Context, timeout time.Duration, f frame, judge func([]byte) verdict) (verdict, error) {
	b := d.bus
	if err := b.awaitReady(ctx); err != nil {
		return verdict{}, err
	}
	e := &exchange{driver: d, judge: judge, done: make(chan struct{})}
	b.mu.Lock()
	b.pending = e
	e.timer = time.AfterFunc(timeout+f.duration(d.port), func() { b.giveUp(e) })
	b.mu.Unlock()
	if err := d.transmitNow(ctx, f); err != nil {
		b.giveUp(e)
		return verdict{}, err
	}
	select {
	case <-e.done:
	case <-ctx.Done():
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return verdict{}, fmt.Errorf("%w (%w)", d.silence(nil), ctx.Err())
		}
		return verdict{}, ctx.Err()
	}
	if !e.verdict.complete {
		return e.verdict, d.silence(e.heard)
	}
	return e.verdict, e.verdict.err
}

// silence says what to check.
func (d *driver) silence(heard []byte) error {
	check := fmt.Sprintf("check that %s has power, that its transmit wire is connected, and that it is set to %v%s", d.describe(), d.port, d.advice)
	if len(heard) == 0 {
		return fmt.Errorf("%w: %s", ErrNoAnswer, check)
	}
	const shown = 16
	return fmt.Errorf("%w as it should, but with %s: %s", ErrNoAnswer, wire.Notation(heard[:min(len(heard), shown)]), check)
}

func (b *Bus) receive(data []byte) {
	for _, code := range data {
		b.mu.Lock()
		e := b.pending
		if e == nil {
			b.strays++
			if len(b.drivers) == 1 && b.drivers[0].address == "" {
				b.drivers[0].take(code)
			}
		} else {
			if len(e.heard) == 0 {
				e.heardAt = e.driver.clock.earliest()
			}
			e.heard = append(e.heard, code)
			if e.verdict = e.judge(e.heard); e.verdict.complete || len(e.heard) >= longestAnswer {
				b.conclude(e)
			}
		}
		b.mu.Unlock()
	}
}

func (b *Bus) giveUp(e *exchange) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.pending == e {
		b.conclude(e)
	}
}

// conclude runs under mu, so that keys keep their order.
func (b *Bus) conclude(e *exchange) {
	b.pending = nil
	e.timer.Stop()
	e.driver.clock.heldSince = e.heardAt
	for _, code := range e.verdict.keys {
		e.driver.take(code)
	}
	e.driver.clock.heldSince = time.Time{}
	close(e.done)
}

func (b *Bus) strayCount() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.strays
}

// exactly judges an answer of a known length, where no key can come.
func exactly(length int) func([]byte) verdict {
	return func(heard []byte) verdict { return verdict{answer: heard, complete: len(heard) == length} }
}
