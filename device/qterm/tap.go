package qterm

import (
	"bytes"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// tapRules tell the tap command which of the real panel's bytes to compare, in duplex mode.
// The default rules do not fit for two reasons. Macros and events send the owner's strings,
// which may differ on the real panel, so they must not count as answers. And XOFF separates an
// answer from its query.
type tapRules struct {
	hook.Comparer
	// Each is true once the host has been seen to set that state, so that the real panel
	// must agree with the emulation about it.
	cursor, screen, page, userArea bool

	current  *hook.Query   // This is the present command, if it is a query.
	held     []*hook.Query // The answers to these queries wait for XON.
	resuming bool          // The present command releases the held answers.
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

// endCommand is called after each command. A query that got no answer is taken to wait for
// XON.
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
		q.Expected = data
		r.Expect(q)
	}
}

// FromPanel removes XON and XOFF before matching, since they may arrive inside an answer
// (2.1.1).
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
	case qtermcmd.QueryVersion:
		q.Hint = settingVersion
		return true
	case qtermcmd.UserAreaSize:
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

// isStatus reports whether b is a possible answer to ESC W (2.2.33).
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
