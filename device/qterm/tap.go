package qterm

import (
	"bytes"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// tapRules are for duplex mode. They have to tell queries from other commands, because
// macros and events send the owner's strings, which the real panel may not share, and
// because XOFF separates an answer from its query.
type tapRules struct {
	hook.Comparer
	// These say which state the host was seen to set.
	cursor, screen, page, userArea bool

	current  *hook.Query   // the command under way, if it is a query
	held     []*hook.Query // the queries whose answers wait for XON
	resuming bool          // the command under way releases those answers
}

func newTapRules(d *device.Device, c hook.Comparer) hook.TapRules {
	r := &tapRules{Comparer: c}
	mode := d.Setting(device.SettingMode)
	if mode != "" && mode != modeDuplex {
		return &packetTapRules{tapRules: r, device: d}
	}
	return r
}

func (r *tapRules) Forget() { *r = tapRules{Comparer: r.Comparer} }

func (r *tapRules) FromHost(chunk wire.Chunk) {
	r.Comparer.FromHost(chunk)
	r.endCommand()
}

func (r *tapRules) endCommand() {
	if r.current != nil && len(r.held) < hook.MaxQueries {
		r.held = append(r.held, r.current)
	}
	r.current, r.resuming = nil, false
}

func (r *tapRules) Token(t *wire.Token, q *hook.Query) {
	r.endCommand()
	if r.describe(t, q) {
		r.current = q
	}
	switch t.Command {
	case qtermcmd.Resume, qtermcmd.FlowControl:
		r.resuming = true
	case qtermcmd.Suspend:
		r.AllowSilence()
	case qtermcmd.FlushKeys, qtermcmd.Reset:
		r.AllowSilence()
		r.held = nil
	}
}

func (r *tapRules) Sent(data []byte) {
	q := r.current
	r.current = nil
	if r.resuming && len(r.held) > 0 {
		q, r.held = r.held[0], r.held[1:]
	}
	if q != nil {
		q.Ours = data
		r.Expect(q)
	}
}

// FromPanel takes out XON and XOFF, which may fall inside an answer (2.1.1).
func (r *tapRules) FromPanel(data []byte) {
	r.Match(slices.DeleteFunc(bytes.Clone(data), func(b byte) bool {
		return (b == wire.XON || b == wire.XOFF) && !r.Expects(b)
	}))
}

// describe notes the state that t sets, fills in q, and reports whether t is a query.
func (r *tapRules) describe(t *wire.Token, q *hook.Query) bool {
	if t.Kind != wire.Known {
		return false
	}
	switch t.Command {
	case qtermcmd.Reset:
		r.cursor, r.screen, r.page, r.userArea = true, true, true, false
	case qtermcmd.Clear:
		r.cursor, r.screen = true, true
	case qtermcmd.Home, qtermcmd.MoveTo:
		r.cursor = true
	case qtermcmd.QueryVersion, qtermcmd.UserAreaSize:
		return true
	case qtermcmd.QueryCursor:
		q.Cause = hook.Earlier.If(!r.cursor).Always
	case qtermcmd.QueryCharacter:
		q.Cause = hook.Earlier.If(!r.screen).Always
	case qtermcmd.QueryStatus:
		q.Cause = func(answer []byte) hook.Cause { return hook.Keys.If(isStatus(answer[0])) }
	case qtermcmd.UserArea:
		if t.Int(0) == qtermcmd.UserRead {
			q.Cause, q.Length = hook.EEPROM.If(!r.userArea).Always, countedLength
		} else if len(t.Payload()) > 1 {
			r.userArea, q.Hint = true, settingJumper
			return true
		}
	case qtermcmd.UserPage:
		switch t.Int(0) {
		case qtermcmd.PageCount:
			return true
		case qtermcmd.GetPage:
			q.Cause = hook.Earlier.If(!r.page).Always
		default:
			r.page, r.userArea = true, false
		}
	}
	return q.Cause != nil
}

// isStatus reports whether some state of the keys and the display gives b (2.2.33).
func isStatus(b byte) bool {
	return (b-qtermcmd.Zero)&^qtermcmd.DisplayOffStatus <= qtermcmd.MaxKeysInStatus
}

// countedLength is the [hook.Query.Length] of an answer that begins with its count.
func countedLength(data []byte, i int) int {
	n := int(data[i]) - qtermcmd.Zero
	if n < 0 || n > qtermcmd.PageSize {
		return 0
	}
	return 1 + n
}
