// Package acme is a made-up family of panels. Its tests pass it through every tool, to
// prove that a family needs nothing outside its own package. It is also the example
// that CONTRIBUTING.md walks through.
package acme

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const settingSize = "size"

var brightness = device.Indicator{
	Name: string(device.Brightness), Kind: device.Brightness, Values: []string{"25", "50", "100"},
	Doc: "The brightness, in percent.",
}

// Models returns the family's one model.
func Models() []*device.Model {
	return []*device.Model{{
		Name: "acme", Family: "acme", Title: "Acme TP-1",
		Rows: 2, Cols: 16, Glass: device.Fluorescent,
		Settings: append(device.LineSettings([]string{"9600", "19200"}, []string{"8n1"}, false),
			device.Choice(settingSize, "The display's rows and columns.", "2x16", "4x20")),
		Indicators: []device.Indicator{
			device.OnOffIndicator(device.Display, "off without power."),
			device.OnOffIndicator(device.Buzzer, "on during a beep."),
			brightness,
		},
		Tables: []*wire.Table{table},
		Buffer: device.Buffer{Size: 128},
		Size:   func(c device.Config) (rows, cols int) { return c.Get(settingSize).Size() },
		Keys:   func(device.Config) []device.Key { return keys },
		Boot:   boot,
		Drive:  drive,
	}}
}

var keys = []device.Key{
	{Name: "up", Row: 0, Col: 0, Legend: "↑", Code: wire.CSI + "A"},
	{Name: "down", Row: 1, Col: 0, Legend: "↓", Code: wire.CSI + "B"},
	{Name: "1", Row: 0, Col: 1, Legend: "1", Code: "1"},
	{Name: "2", Row: 1, Col: 1, Legend: "2", Code: "2"},
	{Name: "esc", Row: 0, Col: 2, Legend: "Esc", Code: string(wire.ESC)},
	{Name: "enter", Row: 1, Col: 2, Legend: "Enter", Code: string(wire.CR)},
}

func drive(device.Config) device.Drive {
	cursors := map[lcd.CursorStyle]*wire.Command{lcd.CursorNone: hideCursor, lcd.CursorBlock: showCursor}
	return device.Drive{
		Table:       table,
		Charset:     lcd.A00,
		Clear:       clearScreen.With(),
		MoveTo:      func(row, col int) wire.Call { return moveTo.With(row+1, col+1) },
		WriteAt:     func(row, col int, text []byte) wire.Call { return writeAt.WithPayload(text, row, col) },
		Cursors:     []lcd.CursorStyle{lcd.CursorBlock},
		SetCursor:   func(style lcd.CursorStyle) wire.Call { return cursors[style].With() },
		Glyphs:      []byte{firstGlyph, firstGlyph + 1},
		DefineGlyph: func(n int, dots lcd.Glyph) wire.Call { return defineGlyph.WithPayload(dots[:], n) },
		Bell:        bell.With(),
		Indicators: map[string]func(device.Value) wire.Call{
			brightness.Name: func(v device.Value) wire.Call {
				return setBrightness.With(slices.Index(brightness.Values, string(v)))
			},
		},
		KeySequences: true,
	}
}
