package replay

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// answerTime is how long a real panel has to send what the emulation did. It is shorter
// than package compare's timeout, so that every reply is settled before the screen check
// that follows a pause.
const answerTime = pauseLength

// tapped holds a real panel's bytes until it is known which are answers and which are keys.
type tapped struct {
	data    []byte
	firstAt time.Duration // of the first byte
	waiting bool          // for an answer
	askedAt time.Duration
}

func (w *writer) addTapped(at time.Duration, data []byte) {
	t := w.tap
	if len(t.data) == 0 {
		t.firstAt = at
	}
	t.data = append(t.data, data...)
	w.flush()
	w.matchAnswer(w.last)
	if len(t.data) > maxHeld {
		w.reach(at)
	}
}

// matchAnswer writes a check for the emulation's answer once the real panel has sent it too.
func (w *writer) matchAnswer(askedAt time.Duration) {
	t, answer := w.tap, w.host.emulated
	if len(answer) == 0 {
		return
	}
	if !t.waiting {
		t.waiting, t.askedAt = true, askedAt
	}
	keys, found, isKey := w.comparer.Extract(t.data, answer)
	if isKey {
		w.out.comment(fmt.Sprintf("The real panel answered this call with the key %s.", wire.Notation(t.data)))
	}
	if found {
		t.data, t.waiting, w.host.recorded = keys, false, answer
		w.host.checkAgreed(w.out)
	}
}

// settleTapped reports an answer that is overdue. Bytes that came while no answer was
// expected are keys.
func (w *writer) settleTapped(askedAt, now time.Duration) {
	t := w.tap
	w.matchAnswer(askedAt)
	switch {
	case t.waiting && now-t.askedAt < answerTime && len(t.data) <= maxHeld:
		return
	case t.waiting:
		w.host.recorded = t.data
		w.host.checkAll(w.out, formatTime(now))
	case len(t.data) > 0:
		const unasked = "From %s the real panel sent %s unasked, as a key does."
		w.out.comment(fmt.Sprintf(unasked, formatTime(t.firstAt), wire.Notation(t.data)))
	}
	*t = tapped{}
}
