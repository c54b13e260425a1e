package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	pollInterval = 50 * time.Millisecond
	// retryInterval keeps a silent unit from taking the whole bus for its time-outs.
	retryInterval = 3 * time.Second
	// closeTimeout is how long Close waits for an operation that is under way.
	closeTimeout = 10 * time.Second
)

// typedDrivers add the rest of a family's manual to the generic driver.
var typedDrivers = map[string]func(*driver) Panel{"kube": newKUBE, "qterm": newQTERM, "qtp": newQTP, "apt": newAPT}

// traits are what a typed driver knows of its panel beyond the [device.Drive].
type traits struct {
	address     string // "" where panels cannot share a line
	advice      string // more to check when the panel is silent
	answerDelay time.Duration
	// poll collects the keys of a panel that sends none unasked, or is nil.
	poll func(context.Context) error
	// pinsCursor returns even a hidden cursor to its place after a drawing.
	pinsCursor bool
}

// driver is what all families share. It implements [Panel].
type driver struct {
	protocol
	traits
	bus     *Bus
	ownsBus bool
	model   *device.Model
	config  device.Config
	port    wire.Port
	drive   device.Drive

	screen   screen
	keypad   keypad
	sequence keySequence
	closed   atomic.Bool

	timing    atomic.Bool // keys go to [KeyTimer.TimedKeys]
	clock     keyClock
	probe     probe
	checkedAt time.Time // of the last poll or probe

	// lost says that the panel may have restarted, and scribbled that its operator
	// has changed the screen.
	lost, scribbled atomic.Bool
	echoed          atomic.Bool // a key, since a redraw was last due
	wake            chan struct{}
	polling         atomic.Bool
	life            context.Context // ends with the driver
	stop            context.CancelFunc
	background      sync.WaitGroup
	finish          func() error
}

func newDriver(b *Bus, config device.Config) (*driver, Panel, error) {
	m := config.Model()
	d := &driver{
		bus: b, model: m, config: config, port: config.Port(), drive: config.Drive(),
		screen: newScreen(config.Size()), keypad: newKeypad(), wake: make(chan struct{}, 1),
	}
	if d.drive.Table == nil {
		return nil, nil, fmt.Errorf("%w: there is no driver for the %s", errors.ErrUnsupported, m.Name)
	}
	d.protocol, d.finish = generic{d}, sync.OnceValue(d.shutDown)
	d.drive.Burst = cmp.Or(d.drive.Burst, m.Buffer.Size/4)
	d.nameKeys(names.KeysAtStart(config))
	if typed := typedDrivers[m.Family]; typed != nil {
		return d, typed(d), nil
	}
	return d, d, nil
}

// describe names the panel and its line.
func (d *driver) describe() string {
	name := "the " + d.model.Name
	if d.address != "" {
		name += " with address " + d.address
	}
	return name + " on " + d.bus.Address()
}

func (d *driver) Size() (rows, cols int) { return d.config.Size() }

func (d *driver) Features() Features {
	return Features{
		Glyphs: len(d.drive.Glyphs), Beep: d.drive.Bell.Command != nil,
		Keys: d.model.Keys != nil, Cursors: slices.Clone(d.drive.Cursors),
	}
}

func (d *driver) lacks(what string) error {
	return fmt.Errorf("%w: the %s has no %s", errors.ErrUnsupported, d.model.Name, what)
}

// carries reports whether code is a character that the line's format lets through.
func (d *driver) carries(code byte) bool {
	return d.drive.Table.IsText(code) && int(code) < 1<<d.port.Format.DataBits
}

// inTurn runs an operation while no other uses the bus.
func (d *driver) inTurn(ctx context.Context, operation func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case d.bus.turn <- struct{}{}:
		defer func() { <-d.bus.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if d.closed.Load() {
		return ErrClosed
	}
	return operation()
}

// inTurnFor is inTurn for an operation with a result.
func inTurnFor[T any](ctx context.Context, d *driver, operation func() (T, error)) (result T, err error) {
	err = d.inTurn(ctx, func() (err error) {
		result, err = operation()
		return err
	})
	return result, err
}

// send delivers a batch, piece by piece.
func (d *driver) send(ctx context.Context, b *batch) error {
	limit := d.drive.Burst
	if d.checksKeys() {
		limit = min(limit, int(probeInterval/d.port.CharTime()))
	}
	for rest := b.steps; len(rest) > 0 && b.err == nil; {
		var p piece
		p, rest = nextPiece(rest, limit)
		err := d.deliver(ctx, p)
		if err == nil && len(rest) > 0 {
			err = d.checkKeys(ctx)
		}
		if err != nil {
			return err
		}
	}
	return b.err
}

// do sends one command.
func (d *driver) do(ctx context.Context, c *wire.Command, values ...int) error {
	return d.inTurn(ctx, func() error { return d.send(ctx, batchOf(c, values...)) })
}

func (d *driver) Beep(ctx context.Context) error {
	if d.drive.Bell.Command == nil {
		return d.lacks("buzzer")
	}
	return d.inTurn(ctx, func() error { return d.send(ctx, batchOfCalls(d.drive.Bell)) })
}

// SetIndicator implements [IndicatorSetter].
func (d *driver) SetIndicator(ctx context.Context, name, value string) error {
	indicator, err := d.model.Indicator(name)
	switch {
	case err != nil:
		return err
	case d.drive.Indicators[indicator.Name] == nil:
		return d.lacks("command that sets " + indicator.Name)
	}
	value, err = suggest.Choose(indicator.Name+" value", value, indicator.Values)
	if err != nil {
		return err
	}
	b := batchOfCalls(d.drive.Indicators[indicator.Name](device.Value(value)))
	return d.inTurn(ctx, func() error { return d.keepBatch(ctx, indicator.Name, b) })
}

func (d *driver) Close() error {
	if d.ownsBus {
		return d.bus.Close()
	}
	return d.finish()
}

// shutDown completes a redraw first, which would otherwise end on a cleared screen.
func (d *driver) shutDown() error {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	err := d.inTurn(ctx, func() error {
		if d.bus.awaitReady(ctx) == nil && d.lost.Load() {
			_ = d.restore(ctx) // whoever drew was told of a dead line
		}
		d.closed.Store(true)
		return d.bus.awaitReady(ctx)
	})
	d.closed.Store(true) // also if the turn never came
	d.stop()
	d.background.Wait()
	d.bus.remove(d)
	d.keypad.close()
	return err
}
