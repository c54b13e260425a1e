package compare

import (
	"bytes"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
)

// query is a query that waits for the real panel's answer.
type query struct {
	*hook.Query
	asked, due time.Duration

	optional bool // the real panel may have had a reason to stay silent
	doubtful bool // an answer that differs proves nothing
}

// lengthAt returns the length of an answer that begins at data[i]. The answer may
// reach past the end of data.
func (q *query) lengthAt(data []byte, i int) int {
	if q.Length != nil {
		return q.Length(data, i)
	}
	return len(q.Expected)
}

func (q *query) agrees(answer []byte) bool {
	if q.HoldsKeys && len(answer) > 0 {
		return q.lengthAt(answer, 0) == len(answer)
	}
	return bytes.Equal(answer, q.Expected)
}

// similarity scores a candidate for the answer. One that agrees scores more than two
// that do not.
func (q *query) similarity(answer []byte) int32 {
	const differing, agreeing = 2, 6
	if q.agrees(answer) {
		return int32(agreeing + 2*len(q.Expected))
	}
	score := int32(differing)
	for i := range min(len(answer), len(q.Expected)) {
		if answer[i] == q.Expected[i] {
			score++
		}
	}
	return score
}
