package host

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// maxAnswerLength is longer than any real answer, and ends an exchange that receives only noise.
	maxAnswerLength = 2048
	// usualAnswerLength is how many bytes of transmission time are added to a timeout.
	usualAnswerLength = 80
)

// frame is a burst with its bus address, if it needs one.
type frame struct {
	burst
	address []byte // sent with the ninth bit set
}

func frameOf(c *wire.Command) frame { return frame{burst: batchOf(c).steps} }

// response is the result of parsing the bytes that have arrived since a query.
type response struct {
	answer, keys []byte
	complete     bool
	err          error
}

// parser is called after each byte of an answer, with all bytes so far. It runs under the bus's mu.
type parser func(received []byte) response

// exchange collects one answer. It outlives a cancelled caller, so that the answer is not mistaken for keys.
type exchange struct {
	driver     *driver
	parse      parser
	received   []byte
	receivedAt time.Time // the earliest time at which the first byte may have been sent
	timer      *time.Timer
	response   response
	done       chan struct{}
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
	return backoff.Sleep(ctx, time.Until(b.readyAt))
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

// ask sends a frame and waits until parse reports a complete answer.
func (d *driver) ask(ctx context.Context, f frame, parse parser) (response, error) {
	return d.askWithin(ctx, d.bus.options.Timeout+d.answerDelay+usualAnswerLength*d.port.CharTime(), f, parse)
}

func (d *driver) askWithin(ctx context.Context, timeout time.Duration, f frame, parse parser) (response, error) {
	b := d.bus
	if err := b.awaitReady(ctx); err != nil {
		return response{}, err
	}
	e := &exchange{driver: d, parse: parse, done: make(chan struct{})}
	b.mu.Lock()
	b.pending = e
	e.timer = time.AfterFunc(timeout+f.duration(d.port), func() { b.abandon(e) })
	b.mu.Unlock()
	if err := d.transmitNow(ctx, f); err != nil {
		b.abandon(e)
		return response{}, err
	}
	select {
	case <-e.done:
	case <-ctx.Done():
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return response{}, fmt.Errorf("%w (%w)", d.noAnswerError(nil), ctx.Err())
		}
		return response{}, ctx.Err()
	}
	if !e.response.complete {
		return e.response, d.noAnswerError(e.received)
	}
	return e.response, e.response.err
}

// noAnswerError returns an [ErrNoAnswer] that tells the user what to check.
func (d *driver) noAnswerError(received []byte) error {
	check := fmt.Sprintf("check that %s has power, that its transmit wire is connected, and that it is set to %v%s",
		d.describe(), d.port, d.hint)
	if len(received) == 0 {
		return fmt.Errorf("%w: %s", ErrNoAnswer, check)
	}
	const shown = 16
	start := wire.Notation(received[:min(len(received), shown)])
	return fmt.Errorf("%w as it should, but with %s: %s", ErrNoAnswer, start, check)
}

func (b *Bus) receive(data []byte) {
	for _, code := range data {
		b.mu.Lock()
		e := b.pending
		if e == nil {
			b.unsolicited++
			if len(b.drivers) == 1 && b.drivers[0].address == "" {
				b.drivers[0].handleByte(code)
			}
		} else {
			if len(e.received) == 0 {
				e.receivedAt = e.driver.clock.earliest()
			}
			e.received = append(e.received, code)
			e.response = e.parse(e.received)
			if e.response.complete || len(e.received) >= maxAnswerLength {
				b.finishExchange(e)
			}
		}
		b.mu.Unlock()
	}
}

func (b *Bus) abandon(e *exchange) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.pending == e {
		b.finishExchange(e)
	}
}

// finishExchange ends e and queues its keys. The caller holds mu, so that keys stay in order.
func (b *Bus) finishExchange(e *exchange) {
	b.pending = nil
	e.timer.Stop()
	e.driver.clock.heldSince = e.receivedAt
	for _, code := range e.response.keys {
		e.driver.handleByte(code)
	}
	e.driver.clock.heldSince = time.Time{}
	close(e.done)
}

func (b *Bus) unsolicitedCount() int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.unsolicited
}

// fixedLengthParser parses an answer of a known length, in a mode where no key can arrive with it.
func fixedLengthParser(length int) parser {
	return func(received []byte) response { return response{answer: received, complete: len(received) == length} }
}
