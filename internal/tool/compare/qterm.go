package compare

import (
	"bytes"
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// qterm is a QTERM in duplex mode.
type qterm struct {
	c *Comparer
	// What the host was seen to set.
	cursor, screen, page, userArea bool

	last     *query   // the command under way
	held     []*query // those whose answers wait for XON
	resuming bool
}

func newQTERM(c *Comparer) family {
	f := &qterm{c: c}
	if mode := c.device.Setting(settingMode); mode != "" && mode != "duplex" {
		return newQTERMPackets(f)
	}
	return f
}

func (f *qterm) forget() { *f = qterm{c: f.c} }

func (f *qterm) fromHost(chunk wire.Chunk) {
	f.c.run(chunk)
	f.endCommand()
}

func (f *qterm) endCommand() {
	if f.last != nil && len(f.held) < maxOpen {
		f.held = append(f.held, f.last)
	}
	f.last, f.resuming = nil, false
}

func (f *qterm) token(offset int64, t *wire.Token) {
	f.endCommand()
	switch f.last = f.queryOf(offset, t); t.Command {
	case qtermcmd.Resume, qtermcmd.FlowControl:
		f.resuming = true
	case qtermcmd.Suspend:
		f.c.stream.release()
	case qtermcmd.FlushKeys, qtermcmd.Reset:
		f.c.stream.release()
		f.held = nil
	}
}

// sent leaves out what macros and events send: those are the owner's strings.
func (f *qterm) sent(data []byte) {
	q := f.last
	if f.last = nil; f.resuming && len(f.held) > 0 {
		q, f.held = f.held[0], f.held[1:]
	}
	if q != nil {
		q.ours = data
		f.c.stream.ask(q)
	}
}

// fromPanel takes out XON and XOFF, which may fall inside an answer (2.1.1).
func (f *qterm) fromPanel(data []byte) {
	f.c.stream.hear(without(data, func(b byte) bool {
		isData := func(q *query) bool { return bytes.IndexByte(q.ours, b) >= 0 }
		return (b == wire.XON || b == wire.XOFF) && !slices.ContainsFunc(f.c.stream.open, isData)
	}))
}

func without(data []byte, unwanted func(byte) bool) []byte {
	return slices.DeleteFunc(bytes.Clone(data), unwanted)
}

// queryOf returns nil for what asks nothing.
func (f *qterm) queryOf(offset int64, t *wire.Token) *query {
	if t.Kind != wire.Known {
		return nil
	}
	dependent := func(known bool, cause Cause) *query {
		q := newQuery(offset, t)
		q.cause = always(causeIf(!known, cause))
		return q
	}
	switch t.Command {
	case qtermcmd.Reset:
		f.cursor, f.screen, f.page, f.userArea = true, true, true, false
	case qtermcmd.Clear:
		f.cursor, f.screen = true, true
	case qtermcmd.Home, qtermcmd.MoveTo:
		f.cursor = true
	case qtermcmd.QueryVersion, qtermcmd.UserAreaSize:
		return newQuery(offset, t)
	case qtermcmd.QueryCursor:
		return dependent(f.cursor, Earlier)
	case qtermcmd.QueryCharacter:
		return dependent(f.screen, Earlier)
	case qtermcmd.QueryStatus:
		q := newQuery(offset, t)
		q.cause = func(answer []byte) Cause { return causeIf(isStatus(answer[0]), Keys) }
		return q
	case qtermcmd.UserArea:
		if t.Int(0) == qtermcmd.UserRead {
			q := dependent(f.userArea, EEPROM)
			q.length = countedLength
			return q
		}
		if len(t.Payload()) > 1 {
			f.userArea = true
			q := newQuery(offset, t)
			q.hint = "jumper"
			return q
		}
	case qtermcmd.UserPage:
		if function := t.Int(0); function == qtermcmd.PageCount || function == qtermcmd.GetPage {
			return dependent(f.page || function == qtermcmd.PageCount, Earlier)
		}
		f.page, f.userArea = true, false
	}
	return nil
}

// isStatus reports whether some state of the keys and the display gives b (2.2.33).
func isStatus(b byte) bool {
	return (b-qtermcmd.Zero)&^qtermcmd.DisplayOffStatus <= qtermcmd.MaxKeysInStatus
}

func countedLength(heard []byte, i int) int {
	if n := int(heard[i]) - qtermcmd.Zero; 0 <= n && n <= qtermcmd.PageSize {
		return 1 + n
	}
	return 0
}
