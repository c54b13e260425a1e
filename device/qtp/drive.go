package qtp

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var cursorCommands = map[lcd.CursorStyle]*wire.Command{
	lcd.CursorNone:      qtpcmd.CursorOff,
	lcd.CursorUnderline: qtpcmd.CursorUnderline,
	lcd.CursorBlock:     qtpcmd.CursorBlock,
}

func drive(c device.Config) device.Drive {
	d := device.Drive{
		Table:     qtpcmd.Table,
		Charset:   c.Get(device.SettingROM).Charset(),
		SetUp:     []wire.Call{qtpcmd.OperatingMode.With(qtpcmd.CommandMode)},
		Clear:     qtpcmd.Clear.With(),
		MoveTo:    func(row, col int) wire.Call { return qtpcmd.MoveTo.With(row, col) },
		Burst:     qtpcmd.BufferSize - 2, // leaves room for the address
		Cursors:   []lcd.CursorStyle{lcd.CursorBlock},
		SetCursor: func(style lcd.CursorStyle) wire.Call { return cursorCommands[style].With() },
		DefineGlyph: func(index int, dots lcd.Glyph) wire.Call {
			return qtpcmd.DefineCharacter.With(qtpcmd.Pattern(index, dots)...)
		},
		Bell:        qtpcmd.Bell.With(),
		AnswerDelay: c.Get(settingFrameTimeout).Duration(),
	}
	if qtpcmd.HasUnderline(c.Model().Name) {
		d.Cursors = append(d.Cursors, lcd.CursorUnderline)
	}
	for code := range byte(qtpcmd.UserCharacters) {
		// Each glyph has two codes. Use the second if the first is also a command.
		if !qtpcmd.Table.IsText(code) {
			code += qtpcmd.UserCharacters
		}
		d.Glyphs = append(d.Glyphs, code)
	}
	return d
}
