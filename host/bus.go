package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/internal/runtime/sharing"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	defaultTimeout = time.Second
	// settleTime is the wait for a new peer to finish opening its port, which discards its input.
	settleTime = 100 * time.Millisecond
)

// Options configure a [Bus].
type Options struct {
	// Wait, RS485, DropEcho and Force are passed on to [line.Options].
	Wait, RS485, DropEcho, Force bool
	// Timeout is how long a panel may take to answer, not counting transmission time. 0 means a second.
	Timeout time.Duration
	// Notify, if set, is called for changes on the line and for errors in the background. It must not block, or
	// call the bus or its panels.
	Notify func(text string)
	// AckTimeout is passed on to [line.Options].
	AckTimeout time.Duration
	// Redraw is how often each screen is written again, without clearing it. This restores a panel whose cable or
	// power was out, which a serial port cannot detect. 0 means never.
	Redraw time.Duration
}

// Bus is a line with one panel, or with several in their model's bus mode, such as multidrop or master-slave.
type Bus struct {
	options Options
	open    func(wire.Port) (transport, error)
	remote  bool // the line is, or may be, a network
	// busy is a lock that is held for a whole operation, and guards readyAt and the drivers' state. Take it, or
	// opening, before mu, and take mu before a keypad's lock.
	busy    chan struct{}
	readyAt time.Time  // when the panels will have executed all that was sent
	opening sync.Mutex // held while a panel is added or the bus is closed

	mu          sync.Mutex
	link        transport // nil before the first panel
	port        wire.Port
	drivers     []*driver
	pending     *exchange
	unsolicited int           // counts the bytes that arrived outside an exchange
	peerChanged chan struct{} // closed and replaced when a peer connects or the bus closes
	closed      bool
}

// Open opens a line and returns the panel on it. The settings are NAME=VALUE, as
// "faceplate models MODEL" lists them, and must say how the panel is set.
func Open(ctx context.Context, model, line string, settings ...string) (Panel, error) {
	b := NewBus(line, Options{})
	return b.add(ctx, model, settings, true)
}

// NewBus returns a bus on the line that spec names; see [line.Parse]. The line
// is opened with the first panel, whose settings give its baud rate and format.
func NewBus(spec string, o Options) *Bus {
	b := newBus(o)
	parsed, err := line.Parse(spec)
	b.remote = err == nil && parsed.OnNetwork() // opening reports the error
	b.open = func(port wire.Port) (transport, error) {
		return line.Open(spec, line.Options{
			Port: port, Host: true, Wait: o.Wait, RS485: o.RS485, DropEcho: o.DropEcho, Force: o.Force,
			AckTimeout: o.AckTimeout, Receive: func(c wire.Chunk) { b.receive(c.Data) }, Notify: b.lineChanged,
		})
	}
	return b
}

// NewBusOn returns a bus on any stream. A ninth bit is escaped as by [wire.AppendEscaped]. If the stream is an
// [io.Closer], it is closed with the bus.
func NewBusOn(stream io.ReadWriter, o Options) *Bus {
	b := newBus(o)
	b.remote = true
	b.open = func(port wire.Port) (transport, error) { return openStream(stream, port, b.receive), nil }
	return b
}

func newBus(o Options) *Bus {
	o.Timeout = cmp.Or(o.Timeout, defaultTimeout)
	return &Bus{options: o, busy: make(chan struct{}, 1), peerChanged: make(chan struct{})}
}

// Open returns a panel on the bus. It sends nothing, so it succeeds even if no panel is connected.
func (b *Bus) Open(ctx context.Context, model string, settings ...string) (Panel, error) {
	return b.add(ctx, model, settings, false)
}

// add opens a panel, and with the first one the line. With ownsBus, closing the panel closes the bus.
func (b *Bus) add(ctx context.Context, model string, settings []string, ownsBus bool) (Panel, error) {
	config, err := catalog.Configure(model, "", settings...)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	d, p, err := newDriver(b, config)
	if err != nil {
		return nil, err
	}
	d.ownsBus = ownsBus
	b.opening.Lock()
	defer b.opening.Unlock()
	// Add the driver first, because a panel may send as soon as the line opens.
	if err := b.admit(d); err != nil {
		return nil, err
	}
	if b.transport() == nil {
		link, err := b.open(d.port)
		if err != nil {
			b.remove(d)
			return nil, err
		}
		b.mu.Lock()
		b.link, b.port = link, d.port
		b.mu.Unlock()
	}
	d.start()
	return p, nil
}

// admit adds a driver to the bus, if its panel can share the line with the others.
func (b *Bus) admit(d *driver) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case b.closed:
		return ErrClosed
	case b.link != nil && d.port != b.port:
		return fmt.Errorf("the bus runs at %v, and this panel at %v", b.port, d.port)
	}
	drivers := append(slices.Clip(b.drivers), d)
	if err := checkSharing(drivers); err != nil {
		return err
	}
	b.drivers = drivers
	return nil
}

// checkSharing returns an error unless all the drivers' panels can be on one line.
func checkSharing(drivers []*driver) error {
	var bus sharing.Bus
	for _, d := range drivers {
		conflicts := bus.Join(d.config.Model().Name, sharing.OfConfig(d.config))
		switch {
		case len(conflicts) == 0 || len(drivers) == 1:
		case conflicts[0].Setting == device.SettingAddress:
			return fmt.Errorf("address %s is already open on this bus", d.address)
		default:
			modes := strings.Join(sharing.Modes(catalog.Models()), " or ")
			return fmt.Errorf("only panels of one family in %s mode can share a line", modes)
		}
	}
	return nil
}

func (b *Bus) remove(d *driver) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.drivers = slices.DeleteFunc(b.drivers, func(other *driver) bool { return other == d })
}

func (b *Bus) transport() transport {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.link
}

func (b *Bus) listDrivers() []*driver {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.drivers)
}

// Address returns the line's address, or "" before the first panel is opened.
func (b *Bus) Address() string {
	if link := b.transport(); link != nil {
		return link.Status().Address
	}
	return ""
}

// AwaitPeer waits until something is at the other end of the line.
func (b *Bus) AwaitPeer(ctx context.Context) error {
	for waited := time.Duration(0); ; waited = settleTime {
		b.mu.Lock()
		link, peerChanged, closed := b.link, b.peerChanged, b.closed
		b.mu.Unlock()
		switch {
		case closed:
			return ErrClosed
		case link == nil:
			return errors.New("the line opens with the bus's first panel")
		case link.Status().Connected:
			return backoff.Sleep(ctx, waited)
		}
		select {
		case <-peerChanged:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (b *Bus) lineChanged(e line.Event) {
	for _, d := range b.listDrivers() {
		switch e.Kind {
		case line.Disconnected:
			d.needsRestore.Store(true)
		case line.Connected:
			d.wakeUp()
		}
	}
	if e.Kind == line.Connected {
		b.wakePeerWaiters()
	}
	if e.Text != "" {
		b.notify(e.Text)
	}
}

func (b *Bus) wakePeerWaiters() {
	b.mu.Lock()
	defer b.mu.Unlock()
	close(b.peerChanged)
	b.peerChanged = make(chan struct{})
}

func (b *Bus) notify(text string) {
	if b.options.Notify != nil {
		b.options.Notify(text)
	}
}

// Close closes the panels and the line.
func (b *Bus) Close() (err error) {
	b.opening.Lock()
	defer b.opening.Unlock()
	b.mu.Lock()
	link, wasClosed := b.link, b.closed
	b.closed = true
	b.mu.Unlock()
	for _, d := range b.listDrivers() {
		err = errors.Join(err, d.closeOnce())
	}
	b.wakePeerWaiters()
	if link != nil && !wasClosed {
		err = errors.Join(err, link.Close())
	}
	return err
}
