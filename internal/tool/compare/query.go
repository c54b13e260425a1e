package compare

import (
	"bytes"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// query is something that the host has asked, with the emulation's answer.
type query struct {
	offset     int64
	name, hint string
	ours       []byte
	asked, due time.Duration

	// length says how long an answer that begins at heard[i] is, or 0 if none can
	// begin there. Without it, an answer is as long as ours.
	length func(heard []byte, i int) int
	// cause may explain an answer that differs.
	cause func(answer []byte) Cause

	keys     bool // any answer of the right length will do, since it holds keys
	optional bool // the real panel may have had reason to stay silent
	doubtful bool // only agreement means anything
	sole     bool // all that is heard until it is due is its answer
}

func newQuery(offset int64, t *wire.Token) *query {
	return &query{offset: offset, name: t.Notation() + " (" + t.Name() + ")"}
}

// lengthAt may reach past the end of heard.
func (q *query) lengthAt(heard []byte, i int) int {
	if q.length != nil {
		return q.length(heard, i)
	}
	return len(q.ours)
}

func (q *query) agrees(answer []byte) bool {
	if q.keys && len(answer) > 0 {
		return q.lengthAt(answer, 0) == len(answer)
	}
	return bytes.Equal(answer, q.ours)
}

// likeness ranks candidates for the answer: one that agrees outweighs two that do not.
func (q *query) likeness(answer []byte) int32 {
	const differing, agreeing = 2, 6
	if q.agrees(answer) {
		return int32(agreeing + 2*len(q.ours))
	}
	score := int32(differing)
	for i := range min(len(answer), len(q.ours)) {
		if answer[i] == q.ours[i] {
			score++
		}
	}
	return score
}

func always(cause Cause) func([]byte) Cause { return func([]byte) Cause { return cause } }
