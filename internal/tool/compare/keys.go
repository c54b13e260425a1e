package compare

import (
	"bytes"
	"time"
)

// KeyBytes are bytes of the real panel that answer no query, and so may come from its keys.
type KeyBytes struct {
	Data []byte
	// Times says when each byte arrived.
	Times []time.Duration
	// Polled says that the bytes are the whole answer to one poll for keys.
	Polled bool
}

// ReportKeys sets a function that gets the bytes that answer no query. They can come some seconds
// late, since an answer may be among them. It must not keep the slices.
func (c *Comparer) ReportKeys(report func(KeyBytes)) { c.matcher.reportKeys = report }

// passKeys reports the first n bytes that have not been matched.
func (m *matcher) passKeys(n int, polled bool) {
	if m.reportKeys != nil && n > 0 {
		m.reportKeys(KeyBytes{m.data[:n], m.times[:n], polled})
	}
}

// holdsKeys reports whether answer is a poll's and differs from that of the emulation, whose keys
// nobody presses.
func (q *query) holdsKeys(answer []byte) bool {
	return q.HoldsKeys && q.agrees(answer) && !bytes.Equal(answer, q.Expected)
}
