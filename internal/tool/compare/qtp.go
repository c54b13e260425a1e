package compare

import (
	"time"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingFrameTimeout = "frame-timeout"
	settingAddress      = "address"
	settingMode         = "mode"

	// callTimeout is the emulation's frame time-out. Its clock moves only to end a
	// call, so that an adapter's delays cut none in two.
	callTimeout = time.Second

	presenceByte = -1 // in the place of a message's number
)

// qtp is a QTP in normal mode.
type qtp struct {
	c       *Comparer
	written map[int]bool // the messages that the host was seen to store
	last    *query
}

func newQTP(c *Comparer) family {
	f := &qtp{c: c, written: map[int]bool{}}
	if c.device.Port().NinthBit {
		return &qtpSlave{qtp: f, unsure: true}
	}
	return f
}

func (f *qtp) fromHost(chunk wire.Chunk) { f.c.run(chunk) }
func (f *qtp) fromPanel(data []byte)     { f.c.stream.hear(data) }
func (f *qtp) forget()                   { clear(f.written) }

func (f *qtp) token(offset int64, t *wire.Token) {
	if f.last = f.queryOf(offset, t); f.last != nil {
		f.c.stream.ask(f.last)
	}
}

func (f *qtp) sent(data []byte) {
	if f.last != nil {
		f.last.ours, f.last.due = data, f.c.occupy(len(data))
	}
}

// queryOf returns nil for what asks nothing.
func (f *qtp) queryOf(offset int64, t *wire.Token) *query {
	if t.Kind != wire.Known {
		return nil
	}
	entry := presenceByte
	if t.Command == qtpcmd.StoreMessage || t.Command == qtpcmd.ReadMessage {
		entry = t.Int(0)
	}
	if t.Command == qtpcmd.StoreMessage || t.Command == qtpcmd.WritePresence {
		f.written[entry] = true
	}
	length := qtpcmd.AnswerLength(t.Command)
	if length == 0 {
		return nil
	}
	q := newQuery(offset, t)
	q.length = func([]byte, int) int { return length }
	switch t.Command {
	case qtpcmd.QueryVersion:
		q.hint = "version"
	case qtpcmd.QueryLastMessage:
		q.hint = "eeprom"
	case qtpcmd.QueryReady:
		q.cause = func(answer []byte) Cause { return causeIf(answer[0] == qtpcmd.NotReady, Busy) }
	case qtpcmd.ReadMessage, qtpcmd.ReadPresence:
		known := f.written[entry]
		q.cause = func(answer []byte) Cause { return causeIf(!known && len(answer) == len(q.ours), EEPROM) }
	}
	return q
}

func causeIf(applies bool, cause Cause) Cause {
	if applies {
		return cause
	}
	return ""
}

// qtpSlave is a QTP in master-slave mode, which answers each call with what the
// call before asked for, or else with a key (page 24).
type qtpSlave struct {
	*qtp
	call  *query // the call to this panel that is under way
	ended bool   // the emulation has answered it
	asked *query // by that call
	owed  *query // by the call before
	// unsure says that the real panel may owe an answer of which we know nothing.
	unsure bool
}

func (f *qtpSlave) forget() {
	f.qtp.forget()
	f.unsure = true
}

func (f *qtpSlave) fromHost(chunk wire.Chunk) {
	if !chunk.Marked {
		f.c.device.Receive(chunk)
		return
	}
	for i, address := range chunk.Data {
		if f.call != nil {
			f.endCall()
			f.unsure, f.call = !f.c.stream.yield(), nil
		}
		f.c.device.Receive(wire.Chunk{Data: []byte{address}, Marked: true})
		if int(address) == f.c.device.Setting(settingAddress).Int() {
			f.beginCall(f.c.received+int64(i), address)
		}
	}
}

func (f *qtpSlave) beginCall(offset int64, address byte) {
	if f.call = f.owed; f.call == nil {
		name := wire.Chunk{Data: []byte{address}, Marked: true}.String() + " (call)"
		f.call = &query{offset: offset, name: name, ours: []byte{qtpcmd.NoKey}, keys: true}
	}
	f.call.sole, f.ended = true, false
	if f.unsure {
		f.call.cause = always(Unseen)
	}
	f.c.stream.ask(f.call)
}

func (f *qtpSlave) endCall() {
	if f.call != nil && !f.ended {
		f.ended = true
		f.c.device.Advance(f.c.device.Now() + callTimeout)
		f.owed, f.asked = f.asked, nil
	}
}

func (f *qtpSlave) fromPanel(data []byte) {
	f.endCall()
	f.c.stream.hear(data)
}

func (f *qtpSlave) token(offset int64, t *wire.Token) {
	if q := f.queryOf(offset, t); f.asked == nil {
		f.asked = q
	}
}

func (f *qtpSlave) sent(data []byte) {
	q := f.call
	if q == nil {
		return
	}
	if q.ours = data; q.lengthAt(data, 0) != len(data) { // the query was refused
		q.keys, q.length = true, nil
	}
}
