package qtp

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// presenceEntry stands for the presence byte in [tapRules.written].
const presenceEntry = -1

// tapRules say which answers depend on the real EEPROM, in normal mode.
type tapRules struct {
	hook.Comparer
	written map[int]bool // the messages that the host was seen to store
}

func newTapRules(d *device.Device, c hook.Comparer) hook.TapRules {
	r := &tapRules{Comparer: c, written: map[int]bool{}}
	if d.Port().NinthBit {
		return &slaveTapRules{tapRules: r, device: d, unsure: true}
	}
	return r
}

func (r *tapRules) Forget() { clear(r.written) }

// Token expects an answer even where the emulation gives none, because a real panel
// with a larger EEPROM has more messages.
func (r *tapRules) Token(t *wire.Token, q *hook.Query) {
	if r.describe(t, q) {
		r.Expect(q)
	}
}

// describe fills in q, and reports whether the table gives t an answer.
func (r *tapRules) describe(t *wire.Token, q *hook.Query) bool {
	if t.Kind != wire.Known {
		return false
	}
	entry := presenceEntry
	if t.Command == qtpcmd.StoreMessage || t.Command == qtpcmd.ReadMessage {
		entry = t.Int(0)
	}
	switch t.Command {
	case qtpcmd.StoreMessage, qtpcmd.WritePresence:
		r.written[entry] = true
	case qtpcmd.QueryVersion:
		q.Hint = settingVersion
	case qtpcmd.QueryLastMessage:
		q.Hint = settingEEPROM
	case qtpcmd.QueryReady:
		q.Cause = func(answer []byte) hook.Cause { return hook.Busy.If(answer[0] == qtpcmd.NotReady) }
	case qtpcmd.ReadMessage, qtpcmd.ReadPresence:
		known := r.written[entry]
		q.Cause = func(answer []byte) hook.Cause { return hook.EEPROM.If(!known && len(answer) == len(q.Expected)) }
	}
	length := qtpcmd.AnswerLength(t.Command)
	if length > 0 {
		q.Length = func([]byte, int) int { return length }
	}
	return length > 0
}

// slaveTapRules are for master-slave mode, where the panel answers each call with what
// the previous call asked for, or else with a key (page 24). The emulation's clock moves
// only to end a call, so that an adapter's delays cannot cut a call in two.
type slaveTapRules struct {
	*tapRules
	device *device.Device

	call     *hook.Query // the call to this panel that is under way
	ended    bool        // the emulation has answered that call
	asked    *hook.Query // the query in that call
	deferred *hook.Query // the query in the previous call
	// unsure says that the real panel may be holding the answer to a call that was missed.
	unsure bool
}

func (r *slaveTapRules) Forget() {
	r.tapRules.Forget()
	r.unsure = true
}

func (*slaveTapRules) EmptyPollAnswer() []byte { return noKey }

func (r *slaveTapRules) FromHost(chunk wire.Chunk) {
	if !chunk.Marked {
		r.device.Receive(chunk)
		return
	}
	for i, b := range chunk.Data {
		if r.call != nil {
			r.endCall()
			r.unsure, r.call = !r.EndTurn(), nil
		}
		address := wire.Chunk{Data: []byte{b}, Marked: true}
		r.device.Receive(address)
		if int(b) == r.device.Setting(settingAddress).Int() {
			r.beginCall(r.Offset()+int64(i), address)
		}
	}
}

func (r *slaveTapRules) beginCall(offset int64, address wire.Chunk) {
	r.call = r.deferred
	if r.call == nil {
		r.call = &hook.Query{Offset: offset, Name: address.String() + " (call)", Expected: noKey, HoldsKeys: true}
	}
	r.call.Exclusive, r.ended = true, false
	if r.unsure {
		r.call.Cause = hook.Unseen.Always
	}
	r.Expect(r.call)
}

func (r *slaveTapRules) endCall() {
	if r.call == nil || r.ended {
		return
	}
	r.ended = true
	// A second is longer than the timeouts "manual" and "auto" at any baud rate.
	silence := max(time.Second, r.device.Setting(settingFrameTimeout).Duration())
	r.device.Advance(r.device.Now() + silence)
	r.deferred, r.asked = r.asked, nil
}

func (r *slaveTapRules) FromPanel(data []byte) {
	r.endCall()
	r.Match(data)
}

func (r *slaveTapRules) Token(t *wire.Token, q *hook.Query) {
	if r.describe(t, q) && r.asked == nil {
		r.asked = q
	}
}

func (r *slaveTapRules) Sent(data []byte) {
	q := r.call
	if q == nil {
		return
	}
	q.Expected = data
	if q.Length != nil && q.Length(data, 0) != len(data) {
		q.HoldsKeys, q.Length = true, nil // the query was refused, so this call is a poll
	}
}
