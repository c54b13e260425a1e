package compare

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// PanelState is the kind of warning for a [Difference] that has a [Cause].
const PanelState device.WarningKind = "panel-state"

// Cause is something of the real panel that the line does not show.
type Cause string

// The causes. Each completes "it depends on".
const (
	EEPROM  Cause = "what the real EEPROM held before the tap began"
	Earlier Cause = "what the host sent before the tap began"
	Unseen  Cause = "an earlier call, which came before the tap began or was not answered in time"
	Keys    Cause = "what was done at the real keys"
	Busy    Cause = "how long the real EEPROM takes to write"
)

// Difference is an answer of the real panel that is not the emulation's.
type Difference struct {
	Offset     int64  // of the query, in the bytes from the host
	Query      string // its bytes and name; empty if nothing was asked
	Ours, Real []byte
	Cause      Cause  // empty if the emulation should have known better
	Hint       string // the setting that bears on the answer, if any
}

// Warning returns the difference in words.
func (d Difference) Warning() device.Warning {
	w := device.Warning{Offset: d.Offset, Kind: device.Differs}
	w.Text = fmt.Sprintf("%s: the real panel answered %s, Faceplate answers %s", d.Query, spell(d.Real), spell(d.Ours))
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
	Explained        int // differed for a [Cause]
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
