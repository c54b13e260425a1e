// Package compare holds a real panel's answers against those of its emulation.
// It has no clock: each event brings its time.
package compare

import (
	"bytes"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// Patience is how long an answer may take, once the line has had time to carry it.
	Patience = 2 * time.Second
	// haste is the least that a host on a bus has to wait, for silence to count as no answer.
	haste = 100 * time.Millisecond
	// maxBacklog bounds the time allowed for bytes that came faster than the baud rate.
	maxBacklog = 30 * time.Second
)

// A family knows how one kind of panel answers. The emulation calls token and
// sent, so they must not call it.
type family interface {
	fromHost(wire.Chunk)
	fromPanel([]byte)
	token(offset int64, t *wire.Token)
	sent([]byte)
	// forget drops what it has learnt of the real panel's state.
	forget()
}

// Comparer runs an emulation of its own, which answers at once, so that it
// knows each answer before the real one comes. It is not safe for concurrent use.
type Comparer struct {
	device *device.Device
	family family
	stream stream
	report func(Difference)
	tally  Tally

	now      time.Duration
	lineFree time.Duration // when all so far can have crossed the line
	received int64
	notReady bool // the panel's CTS is low
	printed  bool // something went to the second port
}

// New returns a comparer for the panel that h describes.
func New(h recording.Header, report func(Difference)) (*Comparer, error) {
	c := &Comparer{report: report}
	c.stream.c = c
	settings := []string{device.SettingTiming + "=instant"}
	config, _, err := h.Configure()
	if err != nil {
		return nil, err
	}
	if config.Get(settingFrameTimeout) != "" {
		settings = append(settings, settingFrameTimeout+"="+callTimeout.String())
	}
	config, memory, err := h.Configure(settings...)
	if err != nil {
		return nil, err
	}
	c.family = &mute{c} // what a panel says at power-on answers nothing
	c.device, err = device.New(config, device.Wiring{
		Memory:   memory,
		Trace:    func(offset int64, t *wire.Token) { c.family.token(offset, t) },
		Send:     func(data []byte) { c.family.sent(bytes.Clone(data)) },
		SendAux:  func([]byte) { c.printed = true },
		Announce: func([]byte) {},
	})
	if err != nil {
		return nil, err
	}
	switch config.Model().Family {
	case "qtp":
		c.family = newQTP(c)
	case "qterm":
		c.family = newQTERM(c)
	case "apt":
		c.family = newAPT(c)
	}
	return c, nil
}

// Add takes the next event on the line, where [recording.FromPanel] is the real panel.
func (c *Comparer) Add(e recording.Event) {
	c.Advance(e.At)
	switch e.Kind {
	case recording.FromHost:
		for _, chunk := range e.Chunks {
			c.occupy(len(chunk.Data))
			c.family.fromHost(chunk)
			c.received += int64(len(chunk.Data))
		}
	case recording.FromPanel:
		for _, chunk := range e.Chunks {
			c.family.fromPanel(chunk.Data)
		}
	case recording.CTS:
		if c.notReady = !e.On; c.notReady {
			c.stream.release()
		}
	case recording.Gap:
		c.stream.loseTrack()
		c.family.forget()
	}
}

// Advance judges the queries whose time is up.
func (c *Comparer) Advance(now time.Duration) {
	c.now = max(c.now, now)
	if deadline, ok := c.Deadline(); ok && deadline <= c.now {
		c.stream.settle(false)
	}
}

// Deadline returns when Advance next has work to do, if ever.
func (c *Comparer) Deadline() (time.Duration, bool) {
	// A little delay lets one alignment judge many queries.
	const batch = 250 * time.Millisecond
	if len(c.stream.open) == 0 {
		return 0, false
	}
	return c.stream.open[0].due + batch, true
}

// Finish judges what can be judged at the end, and returns the totals.
func (c *Comparer) Finish() Tally {
	c.stream.settle(true)
	return c.tally
}

// occupy allows for n bytes on the line, and returns when an answer is then due.
func (c *Comparer) occupy(n int) time.Duration {
	busy := time.Duration(n) * c.device.Port().CharTime()
	c.lineFree = min(max(c.lineFree, c.now)+busy, c.now+maxBacklog)
	return c.lineFree + Patience
}

// run gives the emulation bytes at the present time.
func (c *Comparer) run(chunk wire.Chunk) {
	c.device.Advance(c.now)
	c.device.Receive(chunk)
}

// judge counts the real answer to q, which is empty if there was none.
func (c *Comparer) judge(q *query, answer []byte) {
	switch {
	case q.agrees(answer):
		c.tally.Agreed++
	case q.doubtful, q.optional && len(answer) == 0:
		c.tally.Unchecked++
	default:
		d := Difference{Offset: q.offset, Query: q.name, Ours: q.ours, Real: bytes.Clone(answer), Hint: q.hint}
		if q.cause != nil && len(answer) > 0 {
			d.Cause = q.cause(answer)
		}
		c.differ(d)
	}
}

func (c *Comparer) differ(d Difference) {
	if d.Cause == "" {
		c.tally.Differed++
	} else {
		c.tally.Explained++
	}
	c.report(d)
}

// unasked reports bytes that are neither an answer nor a key. Before the host's
// first byte, they may answer a query that came too early to be seen.
func (c *Comparer) unasked(data []byte, cause Cause) {
	if len(data) > 0 && c.received > 0 && !c.stream.lost() {
		c.differ(Difference{Offset: c.received, Real: bytes.Clone(data), Cause: cause})
	}
}

// mute is a panel with no keys and no queries.
type mute struct{ c *Comparer }

func (m *mute) fromHost(chunk wire.Chunk) { m.c.run(chunk) }
func (*mute) token(int64, *wire.Token)    {}
func (*mute) sent([]byte)                 {}
func (*mute) forget()                     {}

func (m *mute) fromPanel(data []byte) {
	if !m.c.printed { // else it passes on its printer's status
		m.c.unasked(data, "")
	}
}
