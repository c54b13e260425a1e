package compare

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// apt has one query. All else that it sends is a key or its reset byte, also in
// answer to a poll (4.1).
type apt struct {
	c       *Comparer
	unasked wire.ByteSet
}

func newAPT(c *Comparer) family {
	f := &apt{c: c, unasked: wire.OneOf(aptcmd.ResetByte)}
	for _, code := range aptcmd.KeyCodes {
		f.unasked = f.unasked.Or(wire.OneOf(code, code+aptcmd.AltBit))
	}
	c.stream.stray = func(data []byte) { c.unasked(data, "") }
	return f
}

func (f *apt) fromHost(chunk wire.Chunk) { f.c.run(chunk) }
func (*apt) sent([]byte)                 {}
func (*apt) forget()                     {}

func (f *apt) token(offset int64, t *wire.Token) {
	if t.Kind == wire.Known && t.Command == aptcmd.ConnectionTest {
		q := newQuery(offset, t)
		q.ours = []byte{aptcmd.Connected}
		f.c.stream.ask(q)
	}
}

func (f *apt) fromPanel(data []byte) {
	if bytes.IndexByte(data, aptcmd.ResetByte) >= 0 {
		f.c.stream.release() // it was off when they were asked
	}
	f.c.stream.hear(without(data, f.unasked.Has))
}
