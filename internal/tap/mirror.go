package tap

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/compare"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/internal/recording"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxInFlight is how far a timing=real mirror may fall behind a host that sends
// faster than the baud rate.
const maxInFlight = 1 << 20

// mirror is the goroutine behind the queue.
type mirror struct {
	panel    *panel.Panel
	recorder *recording.Recorder
	comparer *compare.Comparer // nil when the real panel is not heard
	queue    *queue
	hostLine *line.Line

	skipping          bool
	stopping, stopped chan struct{}
}

func newMirror(o Options) (m *mirror, err error) {
	m = &mirror{panel: o.Mirror, recorder: o.Recorder, queue: newQueue(), stopping: make(chan struct{}), stopped: make(chan struct{})}
	if o.Panel.Spec != "" {
		var header recording.Header
		m.panel.Inspect(func(d *device.Device) { header = recording.HeaderOf(d, m.panel.Name()) })
		m.comparer, err = compare.New(header, func(d compare.Difference) { m.panel.Warn(d.Warning()) })
	}
	return m, err
}

func (m *mirror) start(host *line.Line) {
	m.hostLine = host
	m.panel.Attach(deadEnd{host.Status})
	go m.run()
}

func (m *mirror) stop() compare.Tally {
	close(m.stopping)
	<-m.stopped
	if m.catchUp(); m.comparer == nil {
		return compare.Tally{}
	}
	return m.comparer.Finish()
}

func (m *mirror) run() {
	defer close(m.stopped)
	for {
		var alarm <-chan time.Time
		now := m.catchUp()
		if deadline, ok := m.deadline(); ok {
			alarm = time.After(max(deadline-now, time.Millisecond))
		}
		select {
		case <-m.queue.wake:
		case <-alarm:
		case <-m.stopping:
			return
		}
	}
}

func (m *mirror) deadline() (at time.Duration, ok bool) {
	m.panel.Inspect(func(d *device.Device) { at, ok = d.Deadline() })
	if m.comparer != nil {
		if due, waits := m.comparer.Deadline(); waits && (!ok || due < at) {
			return due, true
		}
	}
	return at, ok
}

func (m *mirror) catchUp() time.Duration {
	events, now := m.queue.take()
	for _, e := range events {
		m.panel.AdvanceTo(e.At)
		if e.Kind == recording.FromHost && m.isSwamped() {
			e = recording.Event{At: e.At, Kind: recording.Gap}
		}
		m.apply(e)
	}
	if m.panel.AdvanceTo(now); m.comparer != nil {
		m.comparer.Advance(now)
	}
	return now
}

func (m *mirror) isSwamped() (swamped bool) {
	limit := maxInFlight
	if m.skipping {
		limit /= 2 // so that one long gap takes the place of many short ones
	}
	m.panel.Inspect(func(d *device.Device) { swamped = d.InFlight() > limit })
	return swamped
}

func (m *mirror) apply(e recording.Event) {
	switch e.Kind {
	case recording.FromHost:
		m.skipping = false
		m.panel.Receive(e.Chunks[0])
	case recording.FromPanel:
		followPanel(m.panel, e.Chunks[0].Data)
		m.panel.Overhear(e.Chunks[0])
		m.record(e)
	case recording.Gap:
		if !m.skipping {
			m.record(e)
			m.panel.Warn(device.Warning{
				Offset: m.panel.Status().Received, Kind: device.Lost,
				Text: "the mirror cannot keep up, so its screen, the traffic and a recording lack bytes from here on; forwarding is not affected",
			})
		}
		m.skipping = true
	case lineChanged:
		m.panel.LineChanged()
		notReady := m.hostLine.Status().Far.NotReady && m.panel.Status().Port.Handshake
		e = recording.Event{At: e.At, Kind: recording.CTS, On: !notReady}
	}
	if m.comparer != nil {
		m.comparer.Add(e)
	}
}

func (m *mirror) record(e recording.Event) {
	if m.recorder != nil {
		m.recorder.Add(e)
	}
}

// deadEnd is the mirror's line: it has the host line's status, and leads nowhere.
type deadEnd struct{ status func() line.Status }

// Write takes no byte, so that the mirror's total of bytes sent is the real panel's.
func (deadEnd) Write([]byte) (int, error) { return 0, nil }
func (deadEnd) Configure(wire.Port) error { return nil }
func (deadEnd) SetRTS(bool)               {}
func (d deadEnd) Status() line.Status     { return d.status() }
