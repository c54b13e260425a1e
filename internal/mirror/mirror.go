package mirror

import (
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxBacklog is how many bytes may wait for the mirror. More still cross the
// line, but are not shown.
const maxBacklog = 16 << 20

type arrival struct {
	at       time.Duration
	fromHost bool
	chunk    wire.Chunk
}

// Mirror is an emulated panel that follows a real one. It runs on the times at
// which the bytes arrived, so a delay in showing them changes nothing.
type Mirror struct {
	Panel *panel.Panel

	log     *slog.Logger
	epoch   time.Time
	escaped bool // the host's bytes still hold FF 00 X
	marks   wire.Unmarker
	judge   *judge
	// comparing says that the real panel is heard, and muted that what the mirror
	// sends now is no answer.
	comparing, muted bool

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
	if m.Panel, err = add(panel.Options{Manual: true, Mirror: m.expect}); err != nil {
		return nil, err
	}
	m.judge = newJudge(m.Panel.Status().Port, m.Panel.Warn)
	m.Panel.Observe(func(e panel.Event) {
		if e.Kind == panel.Decoded {
			m.judge.saw(e.At, e.Offset, e.Token)
		}
	})
	return m, nil
}

func (m *Mirror) expect(at time.Duration, data []byte) {
	if m.comparing && !m.muted {
		m.judge.expect(at, data)
	}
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
			m.log.Warn("the mirror cannot keep up: the bytes still cross, but are not shown or recorded")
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

// listening is the host's line, as a link that is never written or set.
type listening struct{ line *line.Line }

func (listening) Write(p []byte) (int, error) { return len(p), nil }
func (listening) Configure(wire.Port) error   { return nil }
func (listening) SetRTS(bool)                 {}

func (l listening) Status() line.Status {
	s := l.line.Status()
	s.Far = line.Far{}
	return s
}

func (m *Mirror) start(host *line.Line, comparing bool) {
	m.comparing = comparing
	m.Panel.Attach(listening{host})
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
	m.judge.advance(now)
}

func (m *Mirror) nextDeadline() <-chan time.Time {
	next, due := m.judge.deadline()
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
		m.judge.hear(a.chunk.Data)
		m.muted = true
		follow(m.Panel, a.chunk.Data)
		m.muted = false
	case m.escaped:
		for c := range m.marks.All(a.chunk.Data) {
			m.Panel.Receive(c)
		}
	default:
		m.Panel.Receive(a.chunk)
	}
}

// Stop shows what has arrived, and returns how the real panel's answers compared.
func (m *Mirror) Stop() (agreed, differed int) {
	m.stopping.Store(true)
	m.signal()
	m.running.Wait()
	m.judge.finish()
	return m.judge.agreed, m.judge.differed
}
