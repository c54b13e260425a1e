// Package panel runs a device on a clock and on lines. A device is a pure state machine,
// and this package adds the time, the I/O and the log. The views and the tools watch and
// operate a device through a [Panel].
//
// A panel has no goroutine of its own. The goroutine that has an input (a line's
// reader, an HTTP request, the timer for the device's deadline) runs the device
// under the panel's lock, so a query is answered without a goroutine switch and an
// idle panel costs nothing. Nothing that runs under the lock waits for a peer,
// a viewer or a disk: a save runs on a goroutine of its own, and its result is
// one more input.
//
// Locks are taken in this order, and never the other way round:
//
//  1. a viewer's, such as that of its held keys
//  2. [Panel]'s, of one panel at a time
//  3. a bus's, and then a [line.Line]'s or a [Cable]'s
//  4. an observer's, the clock's and the log's
//
// So a line calls a panel only with no lock held, and an observer never calls it.
package panel

import (
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/warnlog"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// ErrClosed is returned by a panel that has been closed.
var ErrClosed = errors.New("the panel has stopped")

// Options describe a panel.
type Options struct {
	Name   string // the model's if empty
	Config device.Config
	Log    *slog.Logger // nil for none

	// Memory and Save are the panel's store; see [device.Wiring] and [Panel.Commit].
	// Save is called outside the panel's lock, one call at a time.
	Memory device.Memory
	Save   func(device.Memory) error
	// StoreFault is an error that the store already had at the start.
	StoreFault error

	// Silence is how long the host may send nothing before a caution is raised. 0 is no limit.
	Silence time.Duration

	Clock  Clock  // nil for real time
	Output Output // nil for the panel's lines
}

// Panel is a running device. It is safe for concurrent use.
type Panel struct {
	name   string
	config device.Config
	log    *slog.Logger
	clock  Clock

	mu      sync.Mutex
	room    sync.Cond // signalled when the device may have room for more bytes
	device  *device.Device
	disk    disk
	silence silence
	// Close first refuses keys, then the host's bytes, then everything.
	stopping, inputClosed, closed bool

	alarmAt time.Duration // when the clock's alarm rings, or 0
	behind  bool          // the device waits for a silence to be confirmed
	lag     time.Duration // how far the device was behind at the host's last bytes

	host, aux    outPort
	port         wire.Port
	rts          bool
	peer         line.PeerSettings
	mismatch     string // the last warning that peer and port differ
	announcement []byte // power-on bytes that wait for a host
	reconnects   int    // of the line, as last seen
	hostOpening  bool   // [line.Status.Opening], as last seen
	heldSent     bool   // the present host has been sent what was held for it

	legends       legends
	guessed       guessedKeys
	keyBytes      []keyBytes
	dropped       []droppedKey
	moves         []*keyMove // that have no final outcome yet
	unconfirmed   []sentPress
	lostPress     map[string]device.Stroke // each key's latest press that the line refused
	pressed       map[string]*device.Hold  // each key's latest press that the line took
	releases      []pendingRelease
	retrying      bool // a timer will send the releases again
	lostKeyReason string

	warnings *warnlog.Log
	summary  *time.Timer // runs while warnings are held back
	counts   Counts

	observers []*func(Event)
	watchers  []chan<- struct{}
}

// New powers a panel on. It has no line until [Connect] or [Panel.Attach].
func New(o Options) (*Panel, error) {
	p := &Panel{
		name: o.Name, config: o.Config, log: o.Log, clock: o.Clock,
		disk: disk{save: o.Save, fault: o.StoreFault}, silence: silence{limit: o.Silence},
		pressed: map[string]*device.Hold{}, lostPress: map[string]device.Stroke{},
	}
	if p.name == "" {
		p.name = o.Config.Model().Name
	}
	if p.log == nil {
		p.log = slog.New(slog.DiscardHandler)
	}
	if p.clock == nil {
		p.clock = &realClock{start: time.Now()}
	}
	if o.Output == nil {
		o.Output = lineOutput{p}
	}
	p.room.L = &p.mu
	p.host = outPort{kind: ToHost, absent: "no host is connected"}
	p.aux = outPort{kind: ToAux, absent: "nothing is connected to the --aux line"}
	p.warnings = warnlog.New(func(text string) { p.log.Warn(text) }).For(o.Config)

	p.mu.Lock()
	defer p.mu.Unlock()
	wiring := device.Wiring{
		Send:        o.Output.Send,
		SendAux:     o.Output.SendAux,
		Announce:    o.Output.Announce,
		Reset:       func() { p.announcement = nil },
		Warn:        p.warn,
		Trace:       p.trace,
		Memory:      o.Memory,
		Paced:       true,
		SendKey:     o.Output.SendKey,
		DropKey:     p.dropKey,
		KeysBlocked: p.keysBlocked,
	}
	if o.Save != nil {
		wiring.StartSave = p.startSave
	}
	var err error
	p.device, err = device.New(o.Config, wiring)
	if err != nil {
		return nil, err
	}
	p.port = p.device.Port()
	p.resetSilence(0)
	p.settle()
	return p, nil
}

// Name returns the panel's name.
func (p *Panel) Name() string { return p.name }

// Config returns the panel's model and settings.
func (p *Panel) Config() device.Config { return p.config }

// enter locks the panel and brings the device up to the present. If it returns true,
// the caller must call leave. It returns false if the panel is closed.
func (p *Panel) enter() bool {
	p.mu.Lock()
	if p.closed {
		p.mu.Unlock()
		return false
	}
	p.advance()
	return true
}

func (p *Panel) leave() {
	p.settle()
	p.mu.Unlock()
}

// step runs do between enter and leave, unless the panel is closed.
func (p *Panel) step(do func()) {
	if p.enter() {
		defer p.leave()
		do()
	}
}

// settle passes the device's changes on to the lines and the watchers, and sets the alarm.
func (p *Panel) settle() {
	p.flush(&p.host)
	p.flush(&p.aux)
	p.reviewMoves()
	p.applyPort()
	p.applyRTS()
	p.setAlarm()
	p.room.Broadcast()
	for _, watcher := range p.watchers {
		select {
		case watcher <- struct{}{}:
		default: // the watcher has not taken the previous signal yet
		}
	}
}
