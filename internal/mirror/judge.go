package mirror

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// answerTime is how long a real panel may take, beyond the bytes' time on the line.
	answerTime = time.Second
	// maxOpen bounds the answers that are waited for, and maxHeard the bytes that wait for a verdict.
	maxOpen  = 1024
	maxHeard = 64 << 10
)

// question is what an answer is to.
type question struct {
	command *wire.Command // nil for a packet or a call that asks nothing
	text    string
	offset  int64
}

// expectation is an answer that the mirror has given.
type expectation struct {
	question
	answer []byte
	due    time.Duration
	// Keys may stand in the place of the answer: one byte for a call, and an entry for a poll.
	anyByte, anyEntry bool
}

// judge finds the mirror's answers among the real panel's bytes, which also hold keys.
type judge struct {
	port wire.Port
	warn func(device.Warning)

	asked    []question
	offset   int64
	lineFree time.Duration // when the host's bytes so far have crossed at the baud rate
	open     []expectation
	heard    []byte

	agreed, differed int
}

func newJudge(port wire.Port, warn func(device.Warning)) *judge {
	return &judge{port: port, warn: warn}
}

func (j *judge) saw(at time.Duration, offset int64, t *wire.Token) {
	j.offset, j.lineFree = offset, max(j.lineFree, at)+time.Duration(len(t.Raw))*j.port.CharTime()
	if _, isQuery := queries[t.Command]; isQuery && t.Kind == wire.Known {
		// In master-slave mode an answer is one call late, so two questions can be open.
		if keep := 1; len(j.asked) > keep {
			j.asked = j.asked[len(j.asked)-keep:]
		}
		j.asked = append(j.asked, question{t.Command, fmt.Sprintf("%s (%s)", t.Notation(), t.Name()), offset})
	}
}

func (j *judge) expect(at time.Duration, answer []byte) {
	if len(j.asked) == 0 && isUnasked(answer) || len(j.open) >= maxOpen {
		return
	}
	e := expectation{question: question{text: "the packet", offset: j.offset}, answer: slices.Clone(answer)}
	e.due = max(at, j.lineFree) + answerTime + time.Duration(len(answer))*j.port.CharTime()
	switch {
	case j.port.NinthBit && bytes.Equal(answer, []byte{qtpcmd.NoKey}):
		e.text, e.anyByte = "the call", true
	case len(j.asked) > 0 && j.port.NinthBit:
		e.question, j.asked = j.asked[0], j.asked[1:]
	case len(j.asked) > 0:
		e.question, j.asked = j.asked[len(j.asked)-1], nil
		e.anyEntry = e.command == qtermcmd.QueryBuffer
	}
	j.open = append(j.open, e)
}

func (j *judge) hear(data []byte) {
	if len(j.open) > 0 && len(j.heard) < maxHeard {
		j.heard = append(j.heard, data...)
		j.match()
	}
}

// end returns where the answer ends in heard, or 0.
func (e expectation) end(heard []byte) int {
	switch i := bytes.Index(heard, e.answer); {
	case e.anyByte:
		return min(len(heard), 1)
	case i >= 0:
		return i + len(e.answer)
	}
	return 0
}

// match closes the answers that have come. What came ahead of one was keys.
func (j *judge) match() {
	for len(j.open) > 0 {
		e := j.open[0]
		end := e.end(j.heard)
		if end == 0 {
			return
		}
		// A later question's like answer must not pass for this one's.
		if len(j.open) > 1 && end >= 2*len(e.answer) && !e.anyEntry && j.isDifferent(j.heard[:end-len(e.answer)]) {
			return
		}
		if !e.anyByte && !e.anyEntry {
			j.agreed++
		}
		j.open, j.heard = j.open[1:], j.heard[end:]
	}
	j.heard = nil
}

// isDifferent reports whether ahead may be the first open answer with another
// value, since another open answer is the same as ours.
func (j *judge) isDifferent(ahead []byte) bool {
	same, e := 0, j.open[0]
	for _, other := range j.open {
		if bytes.Equal(other.answer, e.answer) {
			same++
		}
	}
	return len(ahead) > 0 && bytes.Count(j.heard, e.answer) < same
}

func (j *judge) deadline() (time.Duration, bool) {
	if len(j.open) == 0 {
		return 0, false
	}
	return j.open[0].due, true
}

func (j *judge) advance(now time.Duration) {
	for len(j.open) > 0 && j.open[0].due <= now {
		j.giveUp()
	}
}

// finish judges what has been answered, and forgets what has had no time for it.
func (j *judge) finish() {
	for len(j.open) > 0 && len(j.heard) >= len(j.open[0].answer) {
		j.giveUp()
	}
}

// giveUp reports the first open answer as different. The real one is taken to be as
// long as ours, unless the next answer starts at once.
func (j *judge) giveUp() {
	e, length := j.open[0], len(j.heard)
	if j.open = j.open[1:]; len(j.open) > 0 {
		next := j.open[0]
		length = min(length, len(e.answer))
		if i := bytes.Index(j.heard, next.answer); i >= 0 && !next.anyByte {
			length = i
		}
	}
	j.report(e, j.heard[:length])
	j.heard = j.heard[length:]
	j.match()
}

func (j *judge) report(e expectation, actual []byte) {
	const shown = 80
	got, remark := "nothing", queries[e.command]
	if len(actual) > 0 {
		got = wire.Notation(actual[:min(len(actual), shown)])
	}
	text := fmt.Sprintf("the answers differ: to %s the real panel answered %s, and Faceplate %s", e.text, got, wire.Notation(e.answer))
	switch {
	case len(actual) == 0:
	case e.command == nil && actual[0] == wire.NAK:
		text += "; its operator is typing, so it has not executed what the mirror shows"
	case remark != onNothing:
		text += "; this also depends on " + remark
	}
	j.differed++
	j.warn(device.Warning{Offset: e.offset, Kind: device.Differs, Text: text})
}
