// Package resizable is a made-up model for the tests of the views. It shares no name with a real
// family, and its size is a setting, so it catches a view that assumes either.
package resizable

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const shiftKey = "2nd"

// Model shows the bytes that it receives. Its key "go" sends "go", or "stop" after the key "2nd".
var Model = &device.Model{
	Name: "resizable", Title: "Example Resizable", Rows: 2, Cols: 16, Buffer: device.Buffer{Size: 64},
	Settings: append(device.LineSettings([]string{"9600"}, []string{"8n1"}, false),
		device.Number("rows", "The number of rows.", 2, 1, 24),
		device.Number("cols", "The number of columns.", 16, 8, 80)),
	Indicators: []device.Indicator{{Name: shiftKey, Kind: device.Status, Values: []string{device.Off, device.On}}},
	ShiftKey:   shiftKey,
	Size:       func(c device.Config) (rows, cols int) { return c.Get("rows").Int(), c.Get("cols").Int() },
	Keys: func(device.Config) []device.Key {
		return []device.Key{{Name: shiftKey, Legend: shiftKey}, {Name: "go", Col: 1, Legend: "+", Shifted: "-"}}
	},
	Boot: func(b *device.Board) device.Firmware {
		return &firmware{board: b, screen: lcd.NewScreen(b.Config().Size())}
	},
}

type firmware struct {
	board   *device.Board
	screen  *lcd.Screen
	shifted bool
}

func (f *firmware) Receive(p []byte) int {
	f.screen.Cells[f.screen.Index()] = lcd.Cell{Rune: rune(p[0])}
	f.screen.Step(1)
	return 1
}

func (f *firmware) Key(name string, down bool) {
	switch {
	case !down:
	case name == shiftKey:
		f.shifted = !f.shifted
	case f.shifted:
		f.shifted = false
		f.board.Send([]byte("stop")...)
	default:
		f.board.Send([]byte("go")...)
	}
}

func (f *firmware) Snapshot() device.Snapshot {
	s := device.SnapshotOf(f.screen)
	s.Indicators[shiftKey] = device.OnOff(f.shifted)
	return s
}
