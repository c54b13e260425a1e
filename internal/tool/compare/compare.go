// Package compare checks a real panel's answers against those of its emulation, for
// package tap.
//
// It needs no list of queries: whatever makes the emulation send something is one. A
// family for which that is not enough supplies [hook.TapRules] in its model. The package
// has no clock, since each event carries its time.
package compare

import (
	"bytes"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// AnswerTimeout is how long an answer may take, once the line has had time to carry it.
	AnswerTimeout = 2 * time.Second
	// minBusWait is how long a host on a bus must have waited before it moves on, for
	// the panel's silence to count as a missing answer.
	minBusWait = 100 * time.Millisecond
	// maxBacklog limits the time allowed for bytes that came faster than the baud rate.
	maxBacklog = 30 * time.Second
)

// Comparer runs an emulation of its own under timing=instant, so that it knows each
// answer before the real one arrives. It is not safe for concurrent use.
type Comparer struct {
	matcher  matcher
	defaults defaultRules
	rules    hook.TapRules // the family's, or else the defaults
}

// New returns a comparer for the panel that h describes.
func New(h recording.Header, report func(Difference)) (*Comparer, error) {
	config, memory, err := h.Configure(device.SettingTiming + "=instant")
	if err != nil {
		return nil, err
	}
	c := &Comparer{}
	c.defaults.matcher, c.rules = &c.matcher, &c.defaults
	booted := false // what a panel sends at power-on answers nothing
	emulation, err := device.New(config, device.Wiring{
		Memory: memory,
		Trace:  func(offset int64, t *wire.Token) { c.rules.Token(t, c.defaults.begin(offset, t)) },
		Send: func(data []byte) {
			if booted {
				c.rules.Sent(bytes.Clone(data))
			}
		},
		// A printer may reply through the panel, and a restart takes an unknown time.
		SendAux:  func([]byte) { c.defaults.sendsUnasked = true },
		Announce: func([]byte) { c.defaults.sendsUnasked = true },
	})
	if err != nil {
		return nil, err
	}
	booted = true
	c.defaults.start(emulation)
	if newRules := config.Model().Tap; newRules != nil {
		c.rules = newRules(emulation, &c.defaults)
	}
	c.matcher = matcher{port: emulation.Port, report: report, unmatched: c.rules.Unmatched}
	return c, nil
}

// Add takes the next event on the line. [recording.FromPanel] is the real panel.
func (c *Comparer) Add(e recording.Event) {
	c.Advance(e.At)
	m := &c.matcher
	switch e.Kind {
	case recording.FromHost:
		for _, chunk := range e.Chunks {
			m.occupyLine(len(chunk.Data))
			c.rules.FromHost(chunk)
			m.received += int64(len(chunk.Data))
		}
	case recording.FromPanel:
		for _, chunk := range e.Chunks {
			c.rules.FromPanel(chunk.Data)
		}
	case recording.CTS:
		m.ctsLow = !e.On
		if m.ctsLow {
			m.AllowSilence()
		}
	case recording.Gap:
		m.loseTrack()
		c.rules.Forget()
	}
}

// Advance judges the queries that have timed out.
func (c *Comparer) Advance(now time.Duration) {
	if at, ok := c.defaults.deadline(); ok && at <= now {
		c.defaults.runTimers() // the real panel is silent, but the emulation may not be
	}
	c.matcher.now = max(c.matcher.now, now)
	if at, ok := c.matcher.deadline(); ok && at <= c.matcher.now {
		c.matcher.settle(false)
	}
}

// Deadline returns when Advance next has work to do, if ever.
func (c *Comparer) Deadline() (time.Duration, bool) {
	if at, ok := c.matcher.deadline(); ok {
		return at, true
	}
	return c.defaults.deadline()
}

// Actions is [hook.TapRules.Actions].
func (c *Comparer) Actions(data []byte) []hook.Action { return c.rules.Actions(data) }

// Finish judges the queries that are still waiting, and returns the totals.
func (c *Comparer) Finish() Tally {
	c.matcher.settle(true)
	return c.matcher.tally
}
