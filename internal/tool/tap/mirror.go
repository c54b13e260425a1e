package tap

import (
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/tool/compare"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxBacklog is how many bytes may wait for the mirror. Further bytes are still
// passed on, but are not shown.
const maxBacklog = 16 << 20

const behindWarning = "the mirror cannot keep up: the bytes still cross, but are not shown or recorded"

// arrival is one read from either line.
type arrival struct {
	at       time.Duration
	fromHost bool
	chunk    wire.Chunk
}

// Mirror is an emulated panel that follows a real one. It runs on the times at
// which the bytes arrived, so a delay in showing them changes nothing.
type Mirror struct {
	Panel *panel.Panel

	log       *slog.Logger
	clock     panel.ManualClock
	started   time.Time
	escaped   bool // the host's bytes still have the ninth bit escaped as FF 00 X
	marks     wire.Unmarker
	comparer  *compare.Comparer
	comparing bool // the tap has a line to the real panel
	overrun   bool

	mu       sync.Mutex
	backlog  []arrival
	size     int
	dropping bool

	wake     chan struct{}
	stopping atomic.Bool
	running  sync.WaitGroup
}

// discard is the mirror's [panel.Output]. The real panel's bytes are shown instead.
type discard struct{}

func (discard) Send([]byte)                   {}
func (discard) SendAux([]byte)                {}
func (discard) Announce([]byte)               {}
func (discard) SendKey(device.Stroke, []byte) {}

// New returns a mirror. add must complete the options and start the mirror's panel.
func New(log *slog.Logger, add func(panel.Options) (*panel.Panel, error)) (m *Mirror, err error) {
	m = &Mirror{log: log, started: time.Now(), wake: make(chan struct{}, 1)}
	m.Panel, err = add(panel.Options{Clock: &m.clock, Output: discard{}})
	if err != nil {
		return nil, err
	}
	var header recording.Header
	m.Panel.Inspect(func(d *device.Device) { header = recording.HeaderOf(d, m.Panel.Name()) })
	m.comparer, err = compare.New(header, func(d compare.Difference) { m.Panel.Warn(d.Warning()) })
	return m, err
}

// queue hands bytes to the mirror's goroutine, and never waits for it.
func (m *Mirror) queue(fromHost bool, c wire.Chunk) {
	const overhead = 64 // the memory that an arrival takes besides its data
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.size > maxBacklog {
		if !m.dropping {
			m.log.Warn(behindWarning)
		}
		m.dropping = true
		return
	}
	c.Data = slices.Clone(c.Data)
	m.backlog = append(m.backlog, arrival{time.Since(m.started), fromHost, c})
	m.size, m.dropping = m.size+len(c.Data)+overhead, false
	m.signal()
}

func (m *Mirror) signal() {
	select {
	case m.wake <- struct{}{}:
	default:
	}
}

func (m *Mirror) start(host *line.Line, comparing bool) {
	m.comparing = comparing
	m.Panel.Attach(panel.Sink(func() line.Status {
		s := host.Status()
		s.Far = line.PeerSettings{} // modem lines would reach the mirror out of order with the bytes
		return s
	}))
	m.running.Go(m.run)
}

func (m *Mirror) run() {
	for {
		stopping := m.stopping.Load()
		m.mu.Lock()
		arrivals, now := m.backlog, time.Since(m.started)
		m.backlog, m.size = nil, 0
		m.mu.Unlock()
		for _, a := range arrivals {
			m.advance(a.at)
			m.show(a)
		}
		m.advance(now)
		if stopping {
			return
		}
		select {
		case <-m.wake:
		case <-m.nextDeadline():
		}
	}
}

func (m *Mirror) advance(now time.Duration) {
	m.clock.AdvanceTo(now)
	m.comparer.Advance(now)
}

func (m *Mirror) nextDeadline() <-chan time.Time {
	next, due := m.comparer.Deadline()
	m.Panel.Inspect(func(d *device.Device) {
		if at, ok := d.Deadline(); ok && (!due || at < next) {
			next, due = at, true
		}
	})
	if !due {
		return nil
	}
	return time.After(next - time.Since(m.started))
}

func (m *Mirror) show(a arrival) {
	switch {
	case !a.fromHost:
		m.Panel.ReportSent(a.chunk.Data)
		m.compare(a.at, recording.FromPanel, a.chunk)
		for _, action := range m.comparer.Actions(a.chunk.Data) {
			// These fail only once the mirror has stopped.
			if action.Restart {
				_ = m.Panel.PowerCycle()
			} else {
				_ = m.Panel.Press(action.Key)
			}
		}
	case m.isOverrun():
	case m.escaped:
		for c := range m.marks.All(a.chunk.Data) {
			m.Panel.Offer(c)
			m.compare(a.at, recording.FromHost, c)
		}
	default:
		m.Panel.Offer(a.chunk)
		m.compare(a.at, recording.FromHost, a.chunk)
	}
}

// isOverrun reports whether too many bytes are in flight under timing=real. That happens
// when the host is faster than its baud rate, since a tap must not slow it down.
func (m *Mirror) isOverrun() bool {
	const maxInFlight = 1 << 20
	was := m.overrun
	m.Panel.Inspect(func(d *device.Device) { m.overrun = d.InFlight() > maxInFlight })
	if m.overrun && !was {
		m.log.Warn(behindWarning)
	}
	return m.overrun
}

func (m *Mirror) compare(at time.Duration, kind recording.Kind, c wire.Chunk) {
	if m.comparing {
		m.comparer.Add(recording.Event{At: at, Kind: kind, Chunks: []wire.Chunk{c}})
	}
}

// Stop shows the bytes that are still queued, and returns the totals of the comparison.
func (m *Mirror) Stop() compare.Tally {
	m.stopping.Store(true)
	m.signal()
	m.running.Wait()
	return m.comparer.Finish()
}
