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

// place is a key's row from the top and column from the right (3.4.2).
type place struct{ row, col int }

func (p place) name() string { return fmt.Sprintf("k%d%d", p.row, p.col) }

func placeOf(name string) place { return place{int(name[1] - '0'), int(name[2] - '0')} }

func shiftPlace(t qdata.Terminal) place { return place{t.Rows - 1, t.ShiftCol} }

func (v variant) keys(c device.Config) []device.Key {
	t := v.terminal(c.Get(settingKeypad))
	factory := t.Decode(nil)
	keys := make([]device.Key, 0, t.Rows*t.Cols)
	for row := range t.Rows {
		for fromLeft := range t.Cols {
			p := place{row, t.Cols - 1 - fromLeft}
			key := device.Key{Name: p.name(), Row: row, Col: fromLeft}
			if p == shiftPlace(t) {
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

func label(key *device.Key, c *qdata.Config) {
	if key.Alias == shiftAlias && c.Params[qdata.ShiftKey] != 0 {
		key.Legend, key.Shifted, key.Code, key.ShiftedCode = shiftLegend, "", "", ""
		return
	}
	p := placeOf(key.Name)
	strokes := &c.Keys[p.row][p.col]
	key.Legend, key.Shifted = legend(strokes.Plain.Press), legend(strokes.Shifted.Press)
	key.Code = joined(strokes.Plain.Press, qdata.HostData)
	key.ShiftedCode = joined(strokes.Shifted.Press, qdata.HostData)
	if key.Shifted == key.Legend || c.Params[qdata.ShiftKey] == 0 {
		key.Shifted, key.ShiftedCode = "", ""
	}
}

// legend names a key after what it sends or, if that is nothing, after its local data.
func legend(s qdata.String) string {
	const longest = 12
	data := joined(s, qdata.HostData)
	if data == "" {
		data = joined(s, qdata.LocalData)
	}
	if len(data) == 1 || data == "\r\n" {
		return keycode.Legend(data[0])
	}
	text := strings.TrimRight(data, "\r\n")
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII || unicode.IsControl(r) }) || text == "" {
		text = strings.ReplaceAll(wire.Notation([]byte(data)), `"`, "")
	}
	if len(text) > longest {
		return text[:longest-1] + "…"
	}
	return text
}

func joined(s qdata.String, kind qdata.StepKind) string {
	var data []byte
	for _, step := range s {
		if step.Kind == kind {
			data = append(data, step.Data...)
		}
	}
	return string(data)
}
