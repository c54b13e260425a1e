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
	// retryInterval is the pause after a failed poll, so that a silent unit's timeouts do not fill the bus.
	retryInterval = 3 * time.Second
	// closeTimeout is how long Close waits for an operation that is under way.
	closeTimeout = 10 * time.Second
)

// typedDrivers has, by family, the constructors that add family-specific commands to the generic driver.
var typedDrivers = map[string]func(*driver) Panel{"kube": newKUBE, "qterm": newQTERM, "qtp": newQTP, "apt": newAPT}

// traits holds what a typed driver adds to the panel's [device.Drive].
type traits struct {
	address     string // "" if the panel is not in a bus mode
	hint        string // appended to the list of things to check when the panel does not answer
	answerDelay time.Duration
	// poll asks the panel for its keys, or pings it to date the keys that it sends by itself. It may be nil.
	poll func(context.Context) error
	// pinsCursor moves even a hidden cursor back after a drawing, because typed keys appear there.
	pinsCursor bool
}

// driver implements [Panel] for every model. Methods that send must run inside withBus.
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

	keysAreTimed atomic.Bool // set once [KeyTimer.TimedKeys] has been called
	clock        keyClock
	probe        probe
	checkedAt    time.Time // when the last poll or probe was sent

	// needsRestore is set if the panel may have restarted, and screenDirty if typing has changed its screen.
	needsRestore, screenDirty atomic.Bool
	keyEchoed                 atomic.Bool // the panel has echoed a key since the last periodic redraw was due
	wake                      chan struct{}
	polling                   atomic.Bool
	ctx                       context.Context // cancelled when the driver is closed
	stop                      context.CancelFunc
	background                sync.WaitGroup
	closeOnce                 func() error
}

func newDriver(b *Bus, config device.Config) (*driver, Panel, error) {
	m := config.Model()
	d := &driver{
		bus: b, model: m, config: config, port: config.Port(), drive: config.Drive(),
		screen: newScreen(config.Size()), keypad: keypad{queue: make(chan Key, keyQueueLength)},
		wake: make(chan struct{}, 1),
	}
	canDraw := d.drive.Clear.Command != nil || d.drive.MoveTo != nil || d.drive.WriteAt != nil
	if d.drive.Table == nil || d.drive.Charset == nil || !canDraw {
		return nil, nil, fmt.Errorf("%w: there is no driver for the %s", errors.ErrUnsupported, m.Name)
	}
	d.protocol, d.closeOnce = generic{d}, sync.OnceValue(d.shutDown)
	d.drive.Burst = cmp.Or(d.drive.Burst, m.Buffer.Size/4)
	if d.drive.ReadReply != nil {
		d.protocol = newAcknowledged(d)
	}
	d.setKeyCodes(names.KeysAtStart(config))
	if typed := typedDrivers[m.Family]; typed != nil {
		return d, typed(d), nil
	}
	if m.BusMode != "" && string(config.Get(device.SettingMode)) == m.BusMode {
		return nil, nil, d.unsupported("driver that addresses it on a bus")
	}
	return d, d, nil
}

// describe names the panel and its line, for error messages.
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

func (d *driver) unsupported(what string) error {
	return fmt.Errorf("%w: the %s has no %s", errors.ErrUnsupported, d.model.Name, what)
}

// isSendable reports whether code is text in the protocol, and fits in the line's data bits.
func (d *driver) isSendable(code byte) bool {
	onlyInCommands := d.drive.WriteAt != nil && d.drive.Table.Text == wire.ByteSet{}
	return (onlyInCommands || d.drive.Table.IsText(code)) && int(code) < 1<<d.port.Format.DataBits
}

// withBus runs operation with exclusive use of the bus.
func (d *driver) withBus(ctx context.Context, operation func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case d.bus.busy <- struct{}{}:
		defer func() { <-d.bus.busy }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if d.closed.Load() {
		return ErrClosed
	}
	return operation()
}

// withBusResult is withBus for an operation that returns a value.
func withBusResult[T any](ctx context.Context, d *driver, operation func() (T, error)) (result T, err error) {
	err = d.withBus(ctx, func() (err error) {
		result, err = operation()
		return err
	})
	return result, err
}

// send sends a batch in bursts that fit the panel's buffer, and checks for keys between them.
func (d *driver) send(ctx context.Context, b *batch) error {
	limit := d.drive.Burst
	if d.checksKeys() {
		limit = min(limit, int(probeInterval/d.port.CharTime()))
	}
	for rest := b.steps; len(rest) > 0 && b.err == nil; {
		var part burst
		part, rest = nextBurst(rest, limit)
		err := d.deliver(ctx, part)
		if err == nil && len(rest) > 0 {
			err = d.checkKeys(ctx)
		}
		if err != nil {
			return err
		}
	}
	return b.err
}

func (d *driver) sendWithBus(ctx context.Context, b *batch) error {
	return d.withBus(ctx, func() error { return d.send(ctx, b) })
}

func (d *driver) Beep(ctx context.Context) error {
	if d.drive.Bell.Command == nil {
		return d.unsupported("buzzer")
	}
	return d.sendWithBus(ctx, batchOfCall(d.drive.Bell))
}

// SetIndicator implements [IndicatorSetter].
func (d *driver) SetIndicator(ctx context.Context, name, value string) error {
	indicator, err := d.model.Indicator(name)
	switch {
	case err != nil:
		return err
	case d.drive.Indicators[indicator.Name] == nil:
		return d.unsupported("command that sets " + indicator.Name)
	}
	value, err = suggest.Choose(indicator.Name+" value", value, indicator.Values)
	if err != nil {
		return err
	}
	return d.withBus(ctx, func() error {
		call := d.drive.Indicators[indicator.Name](device.Value(value))
		return d.applySettingBatch(ctx, indicator.Name, batchOfCall(call))
	})
}

func (d *driver) Close() error {
	if d.ownsBus {
		return d.bus.Close()
	}
	return d.closeOnce()
}

// shutDown stops the driver. It first finishes a pending restore, which could otherwise leave the screen blank.
func (d *driver) shutDown() error {
	ctx, cancel := context.WithTimeout(context.Background(), closeTimeout)
	defer cancel()
	err := d.withBus(ctx, func() error {
		if d.bus.awaitReady(ctx) == nil && d.needsRestore.Load() {
			_ = d.restore(ctx) // the failed drawing has already returned the line's error
		}
		d.closed.Store(true)
		return d.bus.awaitReady(ctx)
	})
	d.closed.Store(true) // in case withBus timed out
	d.stop()
	d.background.Wait()
	d.bus.remove(d)
	d.keypad.close()
	return err
}
