package replay

import (
	"bytes"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// answerTime is how long a real panel has to send what the emulation did.
const answerTime = pauseLength

// tap is what a real panel has sent, while it is not known what of that is an
// answer and what a key.
type tap struct {
	heard   []byte
	heardAt time.Duration // of the first byte
	waiting bool          // for an answer
	askedAt time.Duration
}

func (w *writer) hearTapped(at time.Duration, data []byte) {
	t := w.tap
	if len(t.heard) == 0 {
		t.heardAt = at
	}
	t.heard = append(t.heard, data...)
	w.flush()
	if w.matchAnswer(w.last); len(t.heard) > maxHeld {
		w.reach(at)
	}
}

// matchAnswer checks the emulation's answer once the real panel has sent it too.
func (w *writer) matchAnswer(askedAt time.Duration) {
	t, answer := w.tap, w.host.emulated
	if len(answer) == 0 {
		return
	}
	if !t.waiting {
		t.waiting, t.askedAt = true, askedAt
	}
	// In master-slave mode a key takes the place of the answer that says "no key".
	if w.device.Port().NinthBit && bytes.Equal(answer, []byte{qtpcmd.NoKey}) && len(t.heard) == 1 && t.heard[0] != qtpcmd.NoKey {
		w.out.comment(fmt.Sprintf("The real panel answered this call with the key %s.", wire.Notation(t.heard)))
		t.heard[0] = qtpcmd.NoKey
	}
	if keys, found := without(t.heard, answer); found {
		t.heard, t.waiting, w.host.recorded = keys, false, answer
		w.host.checkAgreed(w.out)
	}
}

// settleTapped gives up an answer that is overdue. Bytes that no query is open for
// are keys.
func (w *writer) settleTapped(askedAt, now time.Duration) {
	t := w.tap
	w.matchAnswer(askedAt)
	switch {
	case t.waiting && now-t.askedAt < answerTime && len(t.heard) <= maxHeld:
		return
	case t.waiting:
		w.host.recorded = t.heard
		w.host.checkAll(w.out, moment(now))
	case len(t.heard) > 0:
		w.out.comment(fmt.Sprintf("From %s the real panel sent %s unasked, as a key does.", moment(t.heardAt), wire.Notation(t.heard)))
	}
	*t = tap{}
}

// without takes the bytes of part out of all, in their order, if they are all there.
func without(all, part []byte) (rest []byte, found bool) {
	for _, b := range all {
		if len(part) > 0 && b == part[0] {
			part = part[1:]
		} else {
			rest = append(rest, b)
		}
	}
	return rest, len(part) == 0
}
