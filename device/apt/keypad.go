package apt

import (
	"cmp"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
)

// The names of the keys that have a special function.
const (
	altKey, enterKey = "alt", "enter"
	upKey, downKey   = "up", "down"
	configSwitch     = "dip4"
)

// These times are assumed. The manual says that they are fixed (9.3), but gives no values.
const (
	repeatDelay  = 500 * time.Millisecond
	repeatPeriod = 100 * time.Millisecond
)

var (
	layout = [][]string{
		{"F1", "F2", "F3", "F4", "7", "8", "9"},
		{"F5", "F6", "F7", "F8", "4", "5", "6"},
		{altKey, upKey, "+", "-", "1", "2", "3"},
		{"left", downKey, "right", ".", "0", enterKey},
	}
	legends = map[string]string{
		altKey: "ALT", enterKey: "Enter", upKey: "↑", downKey: "↓", "left": "←", "right": "→",
	}
	altLegends    = map[string]string{upKey: "Contrast +", downKey: "Contrast -"}
	contrastSteps = map[string]int{upKey: 1, downKey: -1} // with ALT (4.2)
)

func keys(device.Config) (list []device.Key) {
	for row, names := range layout {
		for col, name := range names {
			key := device.Key{Name: name, Row: row, Col: col, Legend: cmp.Or(legends[name], name)}
			switch code := aptcmd.KeyCodes[name]; {
			case name == altKey:
				key.Role = device.Modifier
			case altLegends[name] != "":
				key.Code, key.Shifted = string([]byte{code}), altLegends[name]
			default:
				key.Code, key.ShiftedCode = string([]byte{code}), string([]byte{code + aptcmd.AltBit})
			}
			list = append(list, key)
		}
	}
	return append(list, device.Key{Name: configSwitch, Legend: "DIP 4", Role: device.Switch})
}

type keypad struct {
	blocked  bool
	repeater *device.Repeater
}

// Key implements [device.KeyHandler].
func (t *terminal) Key(name string, down bool) {
	switch {
	case name == altKey || name == configSwitch:
	case !down:
		t.keypad.repeater.Release(name)
	case t.keypad.blocked:
		t.Board.Warn(device.Ignored, "key %s is ignored: the host has blocked the keyboard", name)
		t.Board.DropKey(t.Board.Press(name), "the host has blocked the keyboard")
	default:
		if t.Board.Setting(settingAutorepeat).On() {
			t.keypad.repeater.Hold(name, repeatDelay, repeatPeriod)
		}
		t.typeKey(name)
	}
}

// typeKey handles one press or repeat of a key.
func (t *terminal) typeKey(name string) {
	code := aptcmd.KeyCodes[name]
	if t.Board.IsHeld(altKey) {
		if step, ok := contrastSteps[name]; ok {
			t.contrast = clamp(t.contrast+step, aptcmd.MaxContrast)
			return
		}
		code += aptcmd.AltBit
	}
	t.sender.queue(code, t.Board.Press(name))
	// Echo a code with ALT only if it is a character. No code without ALT begins a longer
	// command, so the local interpreter is never left waiting.
	if t.Board.Setting(settingEcho).On() && (code < aptcmd.AltBit || aptcmd.Table.IsText(code)) {
		t.endSplash()
		t.local.Step([]byte{code})
	}
}

// clamp limits n to the range from 0 to highest.
func clamp(n, highest int) int { return min(max(n, 0), highest) }

func (t *terminal) blockKeys() {
	t.keypad.blocked = true
	t.keypad.repeater.Stop()
}
