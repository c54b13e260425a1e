package compare

import (
	"bytes"
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// PanelState is the kind of warning for a [Difference] that has a [hook.Cause].
const PanelState device.WarningKind = "panel-state"

// Difference is an answer of the real panel that differs from the emulation's.
type Difference struct {
	Offset         int64  // of the query, in the bytes from the host
	Query          string // its bytes and name; empty if nothing was asked
	Expected, Real []byte
	Cause          hook.Cause // empty if the difference is a fault of the emulation
	Hint           string     // the setting that the answer depends on, if any
}

// Warning returns the difference in words.
func (d Difference) Warning() device.Warning {
	w := device.Warning{Offset: d.Offset, Kind: device.Differs}
	w.Text = fmt.Sprintf("%s: the real panel answered %s, Faceplate answers %s",
		d.Query, spell(d.Real), spell(d.Expected))
	if d.Query == "" {
		w.Text = fmt.Sprintf("the real panel sent %s, which is no key, where Faceplate sends nothing", spell(d.Real))
	}
	switch {
	case d.Cause != "":
		w.Kind = PanelState
		w.Text += "; no fault: it depends on " + string(d.Cause)
	case d.Hint != "" && len(d.Real) > 0:
		w.Text += "; see the setting " + d.Hint
	}
	return w
}

func spell(data []byte) string {
	const shown = 80
	switch {
	case len(data) == 0:
		return "nothing"
	case len(data) > shown:
		return fmt.Sprintf("%s… (%d bytes)", wire.Notation(data[:shown]), len(data))
	}
	return wire.Notation(data)
}

// Tally counts answers.
type Tally struct {
	Agreed, Differed int
	Explained        int // differed for a [hook.Cause]
	Unchecked        int // were cut off, or could not be told from other bytes
}

func (t Tally) String() string {
	text := fmt.Sprintf("%d agreed, %d differed", t.Agreed, t.Differed)
	if t.Explained > 0 {
		text += fmt.Sprintf(", %d depended on the real panel's state", t.Explained)
	}
	if t.Unchecked > 0 {
		text += fmt.Sprintf(", %d could not be checked", t.Unchecked)
	}
	return text
}

// judge counts the real answer to q, which is empty if there was none.
func (m *matcher) judge(q *query, answer []byte) {
	switch {
	case q.agrees(answer):
		m.tally.Agreed++
	case q.doubtful, q.optional && len(answer) == 0:
		m.tally.Unchecked++
	default:
		d := Difference{Offset: q.Offset, Query: q.Name, Expected: q.Expected, Real: bytes.Clone(answer), Hint: q.Hint}
		if q.Cause != nil && len(answer) > 0 {
			d.Cause = q.Cause(answer)
		}
		m.differ(d)
	}
}

// Unexpected ignores bytes that come before the host's first one, since they may answer
// a query from before the tap began.
func (m *matcher) Unexpected(data []byte, cause hook.Cause) {
	if len(data) > 0 && m.received > 0 && !m.lost() {
		m.differ(Difference{Offset: m.received, Real: bytes.Clone(data), Cause: cause})
	}
}

func (m *matcher) differ(d Difference) {
	if d.Cause == "" {
		m.tally.Differed++
	} else {
		m.tally.Explained++
	}
	m.report(d)
}
