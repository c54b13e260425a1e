package panel

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// summaryDelay is how long the log counts similar warnings before it prints a summary.
const summaryDelay = 5 * time.Second

// EventKind says what an [Event] is.
type EventKind int

// The kinds of event, with the fields that each sets.
const (
	FromHost EventKind = iota // Chunk
	ToHost                    // Chunk
	FromAux                   // Chunk
	ToAux                     // Chunk
	KeyMoved                  // Keys, of one key; On if it went down
	Power                     // On, and the Keys that are held
	CTS                       // On
	Obeys                     // On if the host's port stops at an XOFF
	Decoded                   // Offset and Token
	Warned                    // Warning
)

// Event is one input or output of a panel.
type Event struct {
	Kind    EventKind
	At      time.Duration // since the panel started
	Chunk   wire.Chunk
	Keys    []string
	On      bool
	Offset  int64
	Token   *wire.Token
	Warning device.Warning
}

// Observe calls see for each event, in order, until stop is called. It runs
// under the panel's lock: it must not block, call the panel, or keep the
// event's Chunk or Token.
func (p *Panel) Observe(see func(Event)) (stop func()) {
	p.mu.Lock()
	if p.announcement != nil { // it was made before any observer existed
		see(Event{Kind: ToHost, At: p.device.Now(), Chunk: wire.Chunk{Data: p.announcement}})
	}
	p.mu.Unlock()
	return subscribe(p, &p.observers, &see)
}

// Watch signals changed whenever the snapshot or the status may have changed,
// until stop is called. It never blocks, so changed needs a buffer.
func (p *Panel) Watch(changed chan<- struct{}) (stop func()) {
	return subscribe(p, &p.watchers, changed)
}

func subscribe[T comparable](p *Panel, list *[]T, item T) (stop func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	*list = append(*list, item)
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		*list = slices.DeleteFunc(*list, func(other T) bool { return other == item })
	}
}

func (p *Panel) emit(e Event) {
	for _, see := range p.observers {
		e.At = p.device.Now()
		(*see)(e)
	}
}

func (p *Panel) trace(offset int64, t *wire.Token) {
	if len(p.observers) > 0 {
		p.emit(Event{Kind: Decoded, Offset: offset, Token: t})
	}
}

// Warn raises a warning as the device would.
func (p *Panel) Warn(w device.Warning) {
	if p.enter() {
		defer p.leave()
		p.warn(w)
	}
}

func (p *Panel) warn(w device.Warning) {
	p.counts.Warnings++
	p.emit(Event{Kind: Warned, Warning: w})
	p.warnings.Add(w)
	p.scheduleSummary()
}

func (p *Panel) scheduleSummary() {
	if p.summary == nil && p.warnings.Pending() {
		p.summary = time.AfterFunc(summaryDelay, p.summarise)
	}
}

// warnNow raises a warning at the present offset.
func (p *Panel) warnNow(kind device.WarningKind, text string) {
	p.warn(device.Warning{Offset: p.counts.Received, Kind: kind, Text: text})
}

func (p *Panel) summarise() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.summary = nil
	if p.closed {
		return
	}
	// One more round after a summary resets the kinds that have stopped, so that their
	// next warning is logged in full.
	if p.warnings.Pending() {
		p.summary = time.AfterFunc(summaryDelay, p.summarise)
	}
	p.warnings.Flush()
}

// Counts are totals since the panel started.
type Counts struct {
	Received, Sent, Warnings int64
	LostKeys                 int64 // presses that were accepted, but may not have reached the host
}

// Status is a panel's connections and totals.
type Status struct {
	Line, Aux line.Status // with no Address where there is no line
	Port      wire.Port
	Counts
	LostKeyReason string // of the latest lost key
	StoreFault    string // what is wrong with the EEPROM's file, or ""
	Cautions      []Caution
}

// Status returns the panel's connections and totals.
func (p *Panel) Status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	host := p.host.status()
	return Status{
		Line: host, Aux: p.aux.status(), Port: p.port, Counts: p.counts,
		LostKeyReason: p.lostKeyReason, StoreFault: p.disk.describeFault(), Cautions: p.cautions(host.Connected),
	}
}
