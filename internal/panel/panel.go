// Package panel runs a device in real time: it owns the clock, the lines and
// the log that a device does without.
//
// A panel has no goroutine of its own. Whoever brings an input (a line's
// reader, an HTTP request, the timer for the device's deadline) runs the device
// under the panel's lock, so a query is answered without a hand-over and an
// idle panel costs nothing. Nothing that runs under the lock waits for a peer.
package panel

import (
	"errors"
	"log/slog"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/warnlog"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxInFlight is how many bytes may be on their way under timing=real before
// the line's reader waits, which in turn holds the host back.
const maxInFlight = 1024

// ErrClosed is the answer of a panel that has been closed.
var ErrClosed = errors.New("the panel has stopped")

// Options describe a panel.
type Options struct {
	Name   string // the model's if empty
	Config device.Config
	Log    *slog.Logger // nil for none

	// Memory and Save are the panel's store; see [device.Wiring] and [Panel.Commit].
	Memory device.Memory
	Save   func(device.Memory) error

	// Manual stops the panel's time, which then moves only by [Panel.AdvanceTo].
	Manual bool
	// Mirror drops what the device sends. The observers see what [Panel.Overhear] is
	// given in its place.
	Mirror bool
}

// Panel is a running device. It is safe for concurrent use.
type Panel struct {
	name   string
	config device.Config
	log    *slog.Logger
	epoch  time.Time
	manual bool
	mirror bool
	save   func(device.Memory) error

	mu      sync.Mutex
	room    sync.Cond // signalled when bytes in flight may have arrived
	device  *device.Device
	closed  bool
	unsaved *device.Memory // what the settings have written, until Commit
	alarm   *time.Timer
	alarmAt time.Duration // when alarm fires, or 0

	host, aux    outlet
	port         wire.Port
	rts          bool
	far          line.Far
	mismatch     string // of far and port, as last warned of
	announcement []byte

	warnings *warnlog.Log
	summary  *time.Timer // runs while warnings are held back
	counts   Counts

	observers []*func(Event)
	watchers  []chan<- struct{}
}

// New powers a panel on. It has no line until [Connect] or [Panel.Attach].
func New(o Options) (*Panel, error) {
	p := &Panel{name: o.Name, config: o.Config, log: o.Log, save: o.Save, manual: o.Manual, mirror: o.Mirror, epoch: time.Now()}
	if p.name == "" {
		p.name = o.Config.Model().Name
	}
	if p.log == nil {
		p.log = slog.New(slog.DiscardHandler)
	}
	p.room.L = &p.mu
	p.host = outlet{kind: ToHost, absent: "no host is connected"}
	p.aux = outlet{kind: ToAux, absent: "nothing is connected to the --aux line"}
	p.warnings = warnlog.New(func(text string) { p.log.Warn(text) })

	p.mu.Lock()
	defer p.mu.Unlock()
	var err error
	p.device, err = device.New(o.Config, device.Wiring{
		Send:     func(data []byte) { p.send(&p.host, data) },
		SendAux:  func(data []byte) { p.send(&p.aux, data) },
		Announce: p.announce,
		Warn:     p.warn,
		Trace:    p.trace,
		Memory:   o.Memory,
		Save:     p.saveAfterStart,
	})
	if err != nil {
		return nil, err
	}
	p.port = p.device.Port()
	p.settle()
	return p, nil
}

// Name returns the panel's name.
func (p *Panel) Name() string { return p.name }

// Config returns the panel's model and settings.
func (p *Panel) Config() device.Config { return p.config }

// clock returns the time up to which the device should have run.
func (p *Panel) clock() time.Duration {
	if p.manual || p.closed {
		return p.device.Now()
	}
	return time.Since(p.epoch)
}

// Now returns the time since the panel started, up to when it was closed.
func (p *Panel) Now() time.Duration {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.clock()
}

// AdvanceTo runs a panel with [Options.Manual] up to the time now.
func (p *Panel) AdvanceTo(now time.Duration) {
	if p.enter() {
		defer p.leave()
		p.device.Advance(now)
	}
}

// enter locks the panel and brings the device up to the present. Unless it
// reports that the panel is closed, the caller must leave.
func (p *Panel) enter() bool {
	p.mu.Lock()
	if p.closed {
		p.mu.Unlock()
		return false
	}
	p.device.Advance(p.clock())
	return true
}

func (p *Panel) leave() {
	p.settle()
	p.mu.Unlock()
}

// settle passes on what the device has done, and waits for its next deadline.
func (p *Panel) settle() {
	p.flush(&p.host)
	p.flush(&p.aux)
	p.applyPort()
	p.applyRTS()
	p.setAlarm()
	p.room.Broadcast()
	for _, watcher := range p.watchers {
		select {
		case watcher <- struct{}{}:
		default: // it has yet to look at the last change
		}
	}
}

// setAlarm leaves an alarm that is early alone, since a deadline that moves
// with each byte would otherwise cost a timer operation for each.
func (p *Panel) setAlarm() {
	deadline, ok := p.device.Deadline()
	if !ok || p.manual || p.alarmAt != 0 && p.alarmAt <= deadline {
		return
	}
	p.alarmAt = deadline
	if wait := deadline - time.Since(p.epoch); p.alarm == nil {
		p.alarm = time.AfterFunc(wait, p.wake)
	} else {
		p.alarm.Reset(wait)
	}
}

func (p *Panel) wake() {
	if p.enter() {
		p.alarmAt = 0
		p.leave()
	}
}

// Receive takes bytes from the host. Under timing=real it returns once most of
// them have crossed the line.
func (p *Panel) Receive(c wire.Chunk) {
	if !p.enter() {
		return
	}
	defer p.mu.Unlock()
	p.releaseAnnouncement()
	p.counts.Received += int64(len(c.Data))
	p.warnings.Saw(c.Data)
	p.checkFormat()
	p.emit(Event{Kind: FromHost, Chunk: c})
	p.device.Receive(c)
	p.settle()
	for p.device.InFlight() > maxInFlight && !p.closed && !p.manual {
		p.room.Wait()
	}
}

// EndInput is [device.Device.EndInput], for a panel with [Options.Manual].
func (p *Panel) EndInput() {
	if p.enter() {
		defer p.leave()
		p.device.EndInput()
	}
}

// ReceiveAux takes bytes from the second port.
func (p *Panel) ReceiveAux(c wire.Chunk) {
	if p.enter() {
		defer p.leave()
		p.emit(Event{Kind: FromAux, Chunk: c})
		p.device.ReceiveAux(c.Data)
	}
}

// Close lets go of the keys, so that the host sees none stuck, and stops the
// panel. Close it before its lines, whose readers it releases.
func (p *Panel) Close() {
	if !p.enter() {
		return
	}
	defer p.mu.Unlock()
	p.releaseKeys()
	p.settle()
	p.closed = true
	for _, timer := range []*time.Timer{p.alarm, p.summary} {
		if timer != nil {
			timer.Stop()
		}
	}
	p.warnings.Flush()
	p.room.Broadcast()
}
