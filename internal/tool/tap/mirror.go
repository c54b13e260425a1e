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

// maxBacklog is how many bytes may wait for the mirror. More still cross the
// line, but are not shown.
const maxBacklog = 16 << 20

const behind = "the mirror cannot keep up: the bytes still cross, but are not shown or recorded"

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
	epoch     time.Time
	escaped   bool // the host's bytes still hold FF 00 X
	marks     wire.Unmarker
	judge     *compare.Comparer
	comparing bool // the real panel is heard
	overrun   bool

	mu       sync.Mutex
	backlog  []arrival
	size     int
	dropping bool

	wake     chan struct{}
	stopping atomic.Bool
	running  sync.WaitGroup
}

// New makes a mirror, whose panel add starts from the options that it is given.
func New(log *slog.Logger, add func(panel.Options) (*panel.Panel, error)) (m *Mirror, err error) {
	m = &Mirror{log: log, epoch: time.Now(), wake: make(chan struct{}, 1)}
	if m.Panel, err = add(panel.Options{Manual: true, Mirror: true}); err != nil {
		return nil, err
	}
	var header recording.Header
	m.Panel.Inspect(func(d *device.Device) { header = recording.HeaderOf(d, m.Panel.Name()) })
	m.judge, err = compare.New(header, func(d compare.Difference) { m.Panel.Warn(d.Warning()) })
	return m, err
}

// The bytes are queued ahead of crossing, so that a question precedes its answer.
func (m *Mirror) fromHost(c wire.Chunk, forward func())  { m.queue(true, c); forward() }
func (m *Mirror) fromPanel(c wire.Chunk, forward func()) { m.queue(false, c); forward() }

func (m *Mirror) queue(fromHost bool, c wire.Chunk) {
	const overhead = 64 // of an arrival
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.size > maxBacklog {
		if !m.dropping {
			m.log.Warn(behind)
		}
		m.dropping = true
		return
	}
	m.backlog = append(m.backlog, arrival{time.Since(m.epoch), fromHost, wire.Chunk{Data: slices.Clone(c.Data), Marked: c.Marked}})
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
		s.Far = line.Far{} // the mirror runs on arrivals alone
		return s
	}))
	m.running.Go(m.run)
}

func (m *Mirror) run() {
	for {
		stopping := m.stopping.Load()
		m.mu.Lock()
		arrivals, now := m.backlog, time.Since(m.epoch)
		m.backlog, m.size = nil, 0
		m.mu.Unlock()
		for _, a := range arrivals {
			m.advance(a.at)
			m.show(a)
		}
		if m.advance(now); stopping {
			return
		}
		select {
		case <-m.wake:
		case <-m.nextDeadline():
		}
	}
}

func (m *Mirror) advance(now time.Duration) {
	m.Panel.AdvanceTo(now)
	m.judge.Advance(now)
}

func (m *Mirror) nextDeadline() <-chan time.Time {
	next, due := m.judge.Deadline()
	m.Panel.Inspect(func(d *device.Device) {
		if at, ok := d.Deadline(); ok && (!due || at < next) {
			next, due = at, true
		}
	})
	if !due {
		return nil
	}
	return time.After(next - time.Since(m.epoch))
}

func (m *Mirror) show(a arrival) {
	switch {
	case !a.fromHost:
		m.Panel.Overhear(a.chunk.Data)
		m.compare(a.at, recording.FromPanel, a.chunk)
		for _, action := range m.judge.Actions(a.chunk.Data) {
			if action.Restart {
				_ = m.Panel.PowerCycle()
			} else {
				_ = m.Panel.Press(action.Key)
			}
		}
	case m.isOverrun():
	case m.escaped:
		for c := range m.marks.All(a.chunk.Data) {
			m.Panel.Receive(c)
			m.compare(a.at, recording.FromHost, c)
		}
	default:
		m.Panel.Receive(a.chunk)
		m.compare(a.at, recording.FromHost, a.chunk)
	}
}

// isOverrun bounds the bytes in flight under timing=real, where the host is faster
// than its baud rate and nothing may hold it back.
func (m *Mirror) isOverrun() bool {
	const maxInFlight = 1 << 20
	was := m.overrun
	m.Panel.Inspect(func(d *device.Device) { m.overrun = d.InFlight() > maxInFlight })
	if m.overrun && !was {
		m.log.Warn(behind)
	}
	return m.overrun
}

func (m *Mirror) compare(at time.Duration, kind recording.Kind, c wire.Chunk) {
	if m.comparing {
		m.judge.Add(recording.Event{At: at, Kind: kind, Chunks: []wire.Chunk{c}})
	}
}

// Stop shows what has arrived, and returns how the real panel's answers compared.
func (m *Mirror) Stop() compare.Tally {
	m.stopping.Store(true)
	m.signal()
	m.running.Wait()
	return m.judge.Finish()
}
