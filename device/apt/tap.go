package apt

import (
	"bytes"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// tapRules set the keys and the reset byte aside, also where they answer a poll (4.1).
// Both have fixed codes, so any other byte that answers nothing is a fault.
type tapRules struct {
	hook.Comparer
	echo    bool
	unasked wire.ByteSet
}

func newTapRules(d *device.Device, c hook.Comparer) hook.TapRules {
	r := &tapRules{Comparer: c, echo: d.Setting(settingEcho).On(), unasked: wire.OneOf(aptcmd.ResetByte)}
	for _, code := range aptcmd.KeyCodes {
		r.unasked = r.unasked.Or(wire.OneOf(code, code+aptcmd.AltBit))
	}
	return r
}

func (r *tapRules) Sent(data []byte) {
	answer := slices.DeleteFunc(data, r.unasked.Has)
	if len(answer) > 0 {
		r.Comparer.Sent(answer)
	}
}

func (r *tapRules) FromPanel(data []byte) {
	if slices.Contains(data, aptcmd.ResetByte) {
		r.AllowSilence() // the panel was off when the host asked
	}
	r.Match(slices.DeleteFunc(bytes.Clone(data), r.unasked.Has))
}

func (r *tapRules) Unmatched(data []byte) { r.Unexpected(data, "") }

// Actions leaves out the keys unless they show on the screen.
func (r *tapRules) Actions(data []byte) (actions []hook.Action) {
	for _, b := range data {
		if b == aptcmd.ResetByte {
			actions = append(actions, hook.Action{Restart: true})
		}
		for name, code := range aptcmd.KeyCodes {
			if r.echo && code == b {
				actions = append(actions, hook.Action{Key: name})
			}
		}
	}
	return actions
}
