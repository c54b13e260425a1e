package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var cursorCommands = map[lcd.CursorStyle]*wire.Command{
	lcd.CursorNone: aptcmd.CursorOff, lcd.CursorUnderline: aptcmd.CursorLine, lcd.CursorBlock: aptcmd.CursorBlock,
}

func drive(c device.Config) device.Drive {
	d := device.Drive{
		Table:           aptcmd.Table,
		Charset:         c.Get(device.SettingROM).Charset(),
		Clear:           aptcmd.Clear.With(),
		MoveTo:          func(row, col int) wire.Call { return aptcmd.MoveTo.With(col, row) },
		LastCellScrolls: c.Get(settingDisplay) == scroll,
		Cursors:         []lcd.CursorStyle{lcd.CursorUnderline, lcd.CursorBlock},
		SetCursor:       func(style lcd.CursorStyle) wire.Call { return cursorCommands[style].With() },
		DefineGlyph: func(index int, dots lcd.Glyph) wire.Call {
			return aptcmd.DefineGlyph.WithPayload(dots[:], index)
		},
		Indicators: map[string]func(device.Value) wire.Call{
			string(device.Contrast): func(level device.Value) wire.Call { return aptcmd.Contrast.With(level.Int()) },
		},
	}
	for n := range byte(aptcmd.Glyphs) {
		d.Glyphs = append(d.Glyphs, aptcmd.FirstGlyph+n)
	}
	if c.Get(settingInterface) == rs485 {
		d.KeyCaveats = []string{"on RS-485 the " + c.Model().Name +
			" does not show that its cable is out: a key from that time may cross late"}
	}
	return d
}
