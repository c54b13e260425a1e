package qdata

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
)

// TerminalOf returns the hardware of a configured model, if it is a QTERM.
func TerminalOf(c device.Config) (Terminal, bool) {
	m := c.Model()
	if m == nil || m.Family != "qterm" {
		return Terminal{}, false
	}
	t := Terminal{Model: m.Name}
	t.IV = slices.ContainsFunc(m.Settings, func(s device.Setting) bool { return s.Name == SettingMode })
	shiftFromLeft := 0
	for _, key := range c.Keys() {
		if key.Role == device.Switch {
			continue
		}
		t.Rows, t.Cols = max(t.Rows, key.Row+1), max(t.Cols, key.Col+1)
		if key.Alias == "shift" {
			shiftFromLeft = key.Col
		}
	}
	t.ShiftCol = t.Cols - 1 - shiftFromLeft
	return t, true
}

func (t Terminal) hasKey(at place) bool { return at.row < t.Rows && at.col < t.Cols }

func (t Terminal) supports(id *identifier) bool { return t.IV || !id.ivOnly }
