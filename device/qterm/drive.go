package qterm

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var (
	cursorModes = map[lcd.CursorStyle]int{
		lcd.CursorUnderline: qtermcmd.UnderlineBit,
		lcd.CursorBlock:     qtermcmd.BlockBit,
		lcd.CursorBoth:      qtermcmd.UnderlineBit | qtermcmd.BlockBit,
	}
	lightStates = map[device.Value]int{device.Off: qtermcmd.Off, device.On: qtermcmd.On, device.Blink: qtermcmd.Blink}
)

// drive tells the generic driver in package host which commands operate this model.
func (v variant) drive(c device.Config) device.Drive {
	d := device.Drive{
		Table:   v.table(),
		Charset: lcd.A00,
		// With wrapping off, the last cell can be written without scrolling the screen.
		SetUp:     []wire.Call{qtermcmd.InsertMode.With(qtermcmd.Off), qtermcmd.AutoWrap.With(qtermcmd.Off)},
		Clear:     qtermcmd.Clear.With(),
		MoveTo:    func(row, col int) wire.Call { return qtermcmd.MoveTo.With(row, col) },
		Burst:     qtermcmd.BufferSize / 3,
		Cursors:   []lcd.CursorStyle{lcd.CursorUnderline, lcd.CursorBlock, lcd.CursorBoth},
		SetCursor: func(style lcd.CursorStyle) wire.Call { return qtermcmd.CursorMode.With(cursorModes[style]) },
		Bell:      qtermcmd.Bell.With(),
		Indicators: map[string]func(device.Value) wire.Call{
			string(device.Backlight): func(v device.Value) wire.Call { return qtermcmd.Backlight.With(lightStates[v]) },
			string(device.Contrast):  func(v device.Value) wire.Call { return qtermcmd.Contrast.With(v.Int()) },
		},
		SendsEntries: v.iv && c.Get(qdata.SettingMode) != modeDuplex,
	}
	for n, name := range ledNames {
		d.Indicators[name] = lightSetter(qtermcmd.LED, n)
	}
	for n, name := range outputNames {
		d.Indicators[name] = lightSetter(qtermcmd.Output, n)
	}
	if d.SendsEntries {
		d.KeyCaveats = []string{"the " + v.name + " keeps its keys until Enter, which crosses too, " +
			"and its screen stands still meanwhile: mode=duplex avoids that"}
	}
	return d
}

// lightSetter returns a function that builds the command to set LED or output number n.
func lightSetter(c *wire.Command, n int) func(device.Value) wire.Call {
	return func(state device.Value) wire.Call { return c.With(qtermcmd.StateStep*lightStates[state] + n) }
}
