package compare

import (
	"bytes"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxUnmatched is how many of the real panel's bytes may wait to be matched. Past this
// limit or [hook.MaxQueries], nothing is checked until the host stops asking.
const maxUnmatched = 4096

// matcher finds the answers, which come in order, among the keys and whatever else the
// real panel sends. Its exported methods are documented at [hook.Comparer].
type matcher struct {
	port      func() wire.Port
	report    func(Difference)
	unmatched func([]byte) // gets the bytes that answer nothing
	tally     Tally

	reportKeys func(KeyBytes) // may be nil

	now       time.Duration
	lineFree  time.Duration // when all bytes so far can have crossed the line
	lostUntil time.Duration // see loseTrack
	received  int64         // bytes from the host
	ctsLow    bool          // the host does not let the panel send

	open   []*query
	newest *hook.Query     // the latest that Expect was given
	data   []byte          // from the real panel, not yet matched
	times  []time.Duration // when each byte of data arrived
}

func (m *matcher) lost() bool { return m.now < m.lostUntil }

// occupyLine allows for n more bytes on the line, and returns when an answer is then due.
func (m *matcher) occupyLine(n int) time.Duration {
	busy := time.Duration(n) * m.port().CharTime()
	m.lineFree = min(max(m.lineFree, m.now)+busy, m.now+maxBacklog)
	return m.lineFree + AnswerTimeout
}

// deadline returns when settle next has work to do, if ever.
func (m *matcher) deadline() (time.Duration, bool) {
	// A short delay lets one alignment judge many queries.
	const batch = 250 * time.Millisecond
	if len(m.open) == 0 {
		return 0, false
	}
	return m.open[0].due + batch, true
}

func (m *matcher) Offset() int64 { return m.received }

func (m *matcher) Expect(q *hook.Query) {
	m.newest = q
	if m.lost() || len(m.open) == hook.MaxQueries {
		m.tally.Unchecked++
		m.loseTrack()
		return
	}
	m.open = append(m.open, &query{Query: q, asked: m.now, due: m.occupyLine(len(q.Expected)), optional: m.ctsLow})
}

// extend adds to the expected answer, if q is the newest query and has not been judged.
func (m *matcher) extend(q *hook.Query, data []byte) bool {
	if q != m.newest || len(m.open) == 0 && !m.lost() {
		return false
	}
	q.Expected = append(q.Expected, data...)
	due := m.occupyLine(len(data))
	if len(m.open) > 0 {
		m.open[len(m.open)-1].due = due
	}
	return true
}

func (m *matcher) Expects(b byte) bool {
	return slices.ContainsFunc(m.open, func(q *query) bool { return bytes.IndexByte(q.Expected, b) >= 0 })
}

func (m *matcher) Match(data []byte) {
	if len(m.open) > 0 && len(m.data)+len(data) > maxUnmatched {
		m.loseTrack()
	}
	m.data = append(m.data, data...)
	for range data {
		m.times = append(m.times, m.now)
	}
	m.takeAgreed()
}

// takeAgreed handles the usual case without delay: the next bytes are the next answer.
func (m *matcher) takeAgreed() {
	for len(m.open) > 0 && len(m.data) > 0 {
		q := m.open[0]
		if m.times[0] < q.asked {
			m.skip(1)
			continue
		}
		n := m.candidate(q, 0)
		if n == 0 || q.Exclusive || !q.agrees(m.data[:n]) {
			return
		}
		m.answer(n)
	}
	m.skip(len(m.data))
}

// candidate returns the length of an answer to q that begins at byte i, or 0.
func (m *matcher) candidate(q *query, i int) int {
	if m.times[i] < q.asked || m.times[i] > q.due {
		return 0
	}
	n := q.lengthAt(m.data, i)
	if i+n <= len(m.data) {
		return n
	}
	return 0
}

// answer judges the first n bytes as the answer to the first query.
func (m *matcher) answer(n int) {
	m.judge(m.open[0], m.data[:n])
	if m.open[0].holdsKeys(m.data[:n]) {
		m.passKeys(n, true)
	}
	m.open, m.data, m.times = m.open[1:], m.data[n:], m.times[n:]
}

func (m *matcher) skip(n int) {
	if n > 0 {
		m.unmatched(m.data[:n])
		m.passKeys(n, false)
	}
	m.data, m.times = m.data[n:], m.times[n:]
}

// settle judges the queries that have timed out or, if end is set, all of them.
func (m *matcher) settle(end bool) {
	for _, p := range m.align() {
		q := m.open[0]
		early := m.now < q.due
		if early && !end {
			break
		}
		if q.Exclusive || p.length == 0 && !early && m.holdsShortAnswer() {
			p = place{length: len(m.data)}
		}
		cutShort := p.length < max(len(q.Expected), 1) && (q.Exclusive || p.length == 0)
		q.doubtful = q.doubtful || early && cutShort
		m.skip(p.skipped)
		m.answer(p.length)
	}
	m.takeAgreed()
}

// holdsShortAnswer reports whether the bytes begin like the one answer that is open. An
// answer in decimal digits may well be shorter than expected, and must not count as missing.
func (m *matcher) holdsShortAnswer() bool {
	const likeness = 2 // one byte could be a key
	q := m.open[0]
	return len(m.open) == 1 && len(m.data) >= likeness && m.times[0] >= q.asked &&
		bytes.HasPrefix(q.Expected, m.data[:likeness])
}

// place is the position of an answer, counted from the end of the previous one.
type place struct{ skipped, length int }

// align finds the places at which the answers, taken together, are most like the
// emulation's. Matching them one by one could give a query the answer to the next.
func (m *matcher) align() []place {
	width := len(m.data) + 1
	// best[k*width+i] is the score of the queries from k on, in the bytes from i on.
	best := make([]int32, (len(m.open)+1)*width)
	placed := func(k, i int) (score int32, n int) {
		n = m.candidate(m.open[k], i)
		if n == 0 {
			return -1, 0
		}
		return m.open[k].similarity(m.data[i:i+n]) + best[(k+1)*width+i+n], n
	}
	for k := range slices.Backward(m.open) {
		for i := range slices.Backward(m.data) {
			score, _ := placed(k, i)
			best[k*width+i] = max(score, best[k*width+i+1], best[(k+1)*width+i])
		}
	}
	places, from := make([]place, len(m.open)), 0
	for k := range m.open {
		for i := from; i < len(m.data); i++ {
			score, n := placed(k, i)
			if score == best[k*width+from] {
				places[k], from = place{i - from, n}, i+n
				break
			}
		}
	}
	return places
}

func (m *matcher) AllowSilence() {
	for _, q := range m.open {
		q.optional = true
	}
}

func (m *matcher) EndTurn() (complete bool) {
	complete = true
	for _, q := range m.open {
		last := q.asked
		if len(m.times) > 0 {
			last = max(last, m.times[len(m.times)-1])
		}
		q.due = m.now
		if len(m.data) == 0 || m.candidate(q, 0) == 0 {
			complete = false
			q.doubtful = q.doubtful || m.now-last < minBusWait
		}
	}
	if len(m.open) > 0 {
		m.settle(true)
	}
	return complete
}

// loseTrack gives up on the open queries. New ones go unchecked for a while too, since
// a late answer could be mistaken for theirs.
func (m *matcher) loseTrack() {
	m.tally.Unchecked += len(m.open)
	m.open, m.data, m.times = nil, nil, nil
	m.lostUntil = m.occupyLine(0)
}
