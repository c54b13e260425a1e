// Package throttle keeps messages that others can cause at any rate from flooding
// a log. It lets the first few through and counts the rest, for one summary line.
//
// A [Counter] has no clock, so it suits a batch job too; package warnlog uses it
// for a device's warnings. A [Timed] adds a timer, for line events and MQTT.
package throttle

import (
	"slices"
	"sync"
	"time"
)

// A Counter decides which messages of one kind are logged. It has no lock.
type Counter struct {
	Limit   int  // how many messages are logged until Renew is called
	Repeats bool // the same text may be logged more than once

	logged  []string
	skipped int
}

// Allow reports whether to log a message. If not, it counts the message as skipped.
func (c *Counter) Allow(text string) bool {
	if c.Full() || !c.Repeats && slices.Contains(c.logged, text) {
		c.skipped++
		return false
	}
	c.logged = append(c.logged, text)
	return true
}

// Full reports whether the limit has been reached.
func (c *Counter) Full() bool { return len(c.logged) >= c.Limit }

// Pending reports whether there are skipped messages to summarise.
func (c *Counter) Pending() bool { return c.skipped > 0 }

// TakeSkipped returns how many messages were skipped since its last call.
func (c *Counter) TakeSkipped() (n int) {
	n, c.skipped = c.skipped, 0
	return n
}

// Renew forgets what was logged, so that Limit more messages are allowed.
func (c *Counter) Renew() { c.logged = c.logged[:0] }

// A Timed is a [Counter] that renews its limit and logs its summary once a minute.
// Log and Flush are safe for concurrent use. A timer runs only while a summary is due.
type Timed struct {
	Counter
	// Summarise logs the number of skipped messages, and the text of the last one.
	Summarise func(skipped int, last string)
	// UntilQuiet renews the limit only after a minute with no skipped message, so
	// that a lasting flood logs nothing but summaries.
	UntilQuiet bool

	mu    sync.Mutex
	start time.Time // of the current period
	last  string
	timer *time.Timer
}

const period = time.Minute

// Log calls log, with the lock held, unless the message is to be skipped.
func (t *Timed) Log(text string, log func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.Pending() && time.Since(t.start) >= period {
		t.start = time.Now()
		t.Renew()
	}
	if t.Allow(text) {
		log()
		return
	}
	t.last = text
	if t.skipped == 1 {
		if t.UntilQuiet {
			t.start = time.Now()
		}
		t.timer = time.AfterFunc(period-time.Since(t.start), t.Flush)
	}
}

// Flush logs the summary without waiting for the timer, if messages were skipped.
func (t *Timed) Flush() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.Pending() {
		return
	}
	t.timer.Stop()
	t.Summarise(t.TakeSkipped(), t.last)
	if t.UntilQuiet {
		t.start = time.Now()
	}
}
