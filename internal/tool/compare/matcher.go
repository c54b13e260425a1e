package compare

import (
	"slices"
	"time"
)

// Past these limits, nothing is checked until the host stops asking.
const (
	maxOpen  = 1024 // queries that wait for an answer
	maxHeard = 4096 // bytes that wait to be told apart
)

// stream finds the answers, which come in order, among the keys and whatever
// else the real panel sends.
type stream struct {
	c     *Comparer
	open  []*query
	heard []byte
	times []time.Duration // of each byte heard

	lostUntil time.Duration
	// stray, if set, gets the bytes that answer nothing.
	stray func([]byte)
}

func (s *stream) lost() bool { return s.c.now < s.lostUntil }

func (s *stream) ask(q *query) {
	if s.lost() || len(s.open) == maxOpen {
		s.c.tally.Unchecked++
		s.loseTrack()
		return
	}
	q.asked, q.due = s.c.now, s.c.occupy(len(q.ours))
	q.optional = q.optional || s.c.notReady
	s.open = append(s.open, q)
}

func (s *stream) hear(data []byte) {
	if len(s.open) > 0 && len(s.heard)+len(data) > maxHeard {
		s.loseTrack()
	}
	s.heard = append(s.heard, data...)
	for range data {
		s.times = append(s.times, s.c.now)
	}
	s.takeAgreed()
}

// takeAgreed deals with the usual case at once: the next bytes are the next answer.
func (s *stream) takeAgreed() {
	for len(s.open) > 0 && len(s.heard) > 0 {
		q := s.open[0]
		if s.times[0] < q.asked {
			s.skip(1)
			continue
		}
		n := s.candidate(q, 0)
		if n == 0 || q.sole || !q.agrees(s.heard[:n]) {
			return
		}
		s.answer(n)
	}
	s.skip(len(s.heard))
}

// candidate returns the length of an answer to q that begins at byte i, or 0.
func (s *stream) candidate(q *query, i int) int {
	if s.times[i] < q.asked || s.times[i] > q.due {
		return 0
	}
	if n := q.lengthAt(s.heard, i); i+n <= len(s.heard) {
		return n
	}
	return 0
}

// answer judges the first n bytes as the answer to the first query.
func (s *stream) answer(n int) {
	s.c.judge(s.open[0], s.heard[:n])
	s.open, s.heard, s.times = s.open[1:], s.heard[n:], s.times[n:]
}

func (s *stream) skip(n int) {
	if n > 0 && s.stray != nil {
		s.stray(s.heard[:n])
	}
	s.heard, s.times = s.heard[n:], s.times[n:]
}

// settle judges the queries that are due or, at the end, all of them.
func (s *stream) settle(end bool) {
	for _, p := range s.align() {
		q := s.open[0]
		early := s.c.now < q.due
		if early && !end {
			break
		}
		if q.sole {
			p = place{length: len(s.heard)}
		}
		q.doubtful = q.doubtful || early && p.length < max(len(q.ours), 1) && (q.sole || p.length == 0)
		s.skip(p.skipped)
		s.answer(p.length)
	}
	s.takeAgreed()
}

// place is where an answer lies, after the one before.
type place struct{ skipped, length int }

// align places all open queries so that their answers are most like ours. Taking
// them one by one would let a query claim the answer of the next.
func (s *stream) align() []place {
	width := len(s.heard) + 1
	// best[k*width+i] is the score of the queries from k on, in the bytes from i on.
	best := make([]int32, (len(s.open)+1)*width)
	placed := func(k, i int) (score int32, n int) {
		if n = s.candidate(s.open[k], i); n == 0 {
			return -1, 0
		}
		return s.open[k].likeness(s.heard[i:i+n]) + best[(k+1)*width+i+n], n
	}
	for k := range slices.Backward(s.open) {
		for i := range slices.Backward(s.heard) {
			score, _ := placed(k, i)
			best[k*width+i] = max(score, best[k*width+i+1], best[(k+1)*width+i])
		}
	}
	places, from := make([]place, len(s.open)), 0
	for k := range s.open {
		for i := from; i < len(s.heard); i++ {
			if score, n := placed(k, i); score == best[k*width+from] {
				places[k], from = place{i - from, n}, i+n
				break
			}
		}
	}
	return places
}

// release lets the open queries go unanswered.
func (s *stream) release() {
	for _, q := range s.open {
		q.optional = true
	}
}

// yield ends the panel's turn on a bus, since what follows may be another
// unit's. It reports whether each answer was there in full.
func (s *stream) yield() (complete bool) {
	complete = true
	for _, q := range s.open {
		last := q.asked
		if len(s.times) > 0 {
			last = max(last, s.times[len(s.times)-1])
		}
		q.due = s.c.now
		if len(s.heard) == 0 || s.candidate(q, 0) == 0 {
			complete = false
			q.doubtful = q.doubtful || s.c.now-last < haste
		}
	}
	if len(s.open) > 0 {
		s.settle(true)
	}
	return complete
}

// loseTrack gives up on the open queries, and on those whose answers could be
// mistaken for theirs.
func (s *stream) loseTrack() {
	s.c.tally.Unchecked += len(s.open)
	s.open, s.heard, s.times = nil, nil, nil
	s.lostUntil = s.c.occupy(0)
}
