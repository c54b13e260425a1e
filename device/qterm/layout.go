package qterm

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	smallKeypad, largeKeypad = "24", "40"

	shiftAlias  = "shift"
	shiftLegend = "Shift"
)

// terminal describes the model and its keypad for the qdata package.
func (v variant) terminal(keypad device.Value) qdata.Terminal {
	t := qdata.Terminal{Model: v.name, IV: v.iv, Rows: 6, Cols: 4}
	if keypad == largeKeypad {
		t.Rows, t.Cols = 8, 5
	}
	if !v.shiftRight {
		t.ShiftCol = t.Cols - 1
	}
	return t
}

// keyPosition is a key's row from the top and its column from the right, as in the key's name
// (3.4.2).
type keyPosition struct{ row, col int }

func (p keyPosition) name() string { return fmt.Sprintf("k%d%d", p.row, p.col) }

// keyPositionOf returns the position of a key from its name, which has the form kRC.
func keyPositionOf(name string) keyPosition {
	return keyPosition{int(name[1] - '0'), int(name[2] - '0')}
}

func shiftPosition(t qdata.Terminal) keyPosition { return keyPosition{t.Rows - 1, t.ShiftCol} }

// keys lists the keys row by row from the left, with the legends of a factory-new terminal.
func (v variant) keys(c device.Config) []device.Key {
	t := v.terminal(c.Get(settingKeypad))
	factory := t.Decode(nil)
	keys := make([]device.Key, 0, t.Rows*t.Cols)
	for row := range t.Rows {
		for fromLeft := range t.Cols {
			p := keyPosition{row, t.Cols - 1 - fromLeft}
			key := device.Key{Name: p.name(), Row: row, Col: fromLeft}
			if p == shiftPosition(t) {
				key.Alias = shiftAlias
			}
			label(&key, factory)
			keys = append(keys, key)
		}
	}
	return keys
}

// Relabel implements [device.LegendHandler].
func (f *firmware) Relabel(key *device.Key) { label(key, f.config) }

// label sets a key's legends and codes from the strings that c gives it.
func label(key *device.Key, c *qdata.Config) {
	if key.Alias == shiftAlias && c.Params[qdata.ShiftKey] != 0 {
		key.Legend, key.Shifted = shiftLegend, ""
		setCodes(key, qdata.Strokes{}, qdata.Strokes{})
		return
	}
	p := keyPositionOf(key.Name)
	plain, shifted := c.Keys[p.row][p.col].Plain, c.Keys[p.row][p.col].Shifted
	if c.Params[qdata.ShiftKey] == 0 {
		shifted = qdata.Strokes{}
	}
	key.Legend, key.Shifted = legend(plain.Press), legend(shifted.Press)
	if key.Shifted == key.Legend {
		key.Shifted = ""
	}
	setCodes(key, plain, shifted)
}

func setCodes(key *device.Key, plain, shifted qdata.Strokes) {
	code := func(s qdata.String) string { return dataOfKind(s, qdata.HostData) }
	key.Code, key.ReleaseCode = code(plain.Press), code(plain.Release)
	key.ShiftedCode, key.ShiftedReleaseCode = code(shifted.Press), code(shifted.Release)
}

// keyCodes describes the four strings of a key (3.4.2).
var keyCodes = device.KeyCodes{
	MaxBytes: qdata.MaxStringSize, Release: true, Shifted: true, Guessed: true, Repeat: withRepeat,
	Entry: func(key string, e device.KeyEvent, code []byte) (name, value string) {
		p := keyPositionOf(key)
		return qdata.KeyEntry(p.row, p.col, e, code)
	},
}

// legend returns a short label for a string. It shows the string's host data or, if there is
// none, its local data.
func legend(s qdata.String) string {
	const longest = 12
	data := dataOfKind(s, qdata.HostData)
	if data == "" {
		data = dataOfKind(s, qdata.LocalData)
	}
	if len(data) == 1 || data == "\r\n" {
		return keycode.Legend(data[0])
	}
	text := strings.TrimRight(data, "\r\n")
	unprintable := func(r rune) bool { return r > unicode.MaxASCII || unicode.IsControl(r) }
	if text == "" || strings.ContainsFunc(text, unprintable) {
		text = strings.ReplaceAll(wire.Notation([]byte(data)), `"`, "")
	}
	if len(text) > longest {
		return text[:longest-1] + "…"
	}
	return text
}

// dataOfKind returns all of the host data, or all of the local data, of a string.
func dataOfKind(s qdata.String, kind qdata.StepKind) string {
	var data []byte
	for _, step := range s {
		if step.Kind == kind {
			data = append(data, step.Data...)
		}
	}
	return string(data)
}
