package orbital

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

func drive(device.Config) device.Drive {
	d := device.Drive{
		Table:   table,
		Charset: lcd.A00,
		// Remember goes off first, so that nothing here is stored.
		SetUp: []wire.Call{
			remember.With(0), wrapOn.With(), scrollOff.With(), blockOff.With(), flowControlOff.With(),
			repeatOff.With(), clearKeys.With(), transmitOn.With(),
		},
		Clear:       clearScreen.With(),
		MoveTo:      func(row, col int) wire.Call { return moveTo.With(col, row) },
		Cursors:     []lcd.CursorStyle{lcd.CursorUnderline},
		DefineGlyph: func(n int, dots lcd.Glyph) wire.Call { return defineGlyph.WithPayload(dots[:], n) },
		Indicators: map[string]func(device.Value) wire.Call{
			settingBrightness: func(v device.Value) wire.Call { return setBrightness.With(v.Int()) },
			settingContrast:   func(v device.Value) wire.Call { return setContrast.With(v.Int()) },
			settingBacklight: func(v device.Value) wire.Call {
				if v.On() {
					return backlightOn.With(0)
				}
				return backlightOff.With()
			},
		},
	}
	d.SetCursor = func(style lcd.CursorStyle) wire.Call {
		return either(style == lcd.CursorNone, underlineOff, underlineOn).With()
	}
	for code := range byte(glyphCount) {
		d.Glyphs = append(d.Glyphs, code)
	}
	for n, name := range outputs {
		d.Indicators[name] = func(v device.Value) wire.Call { return either(v.On(), outputOn, outputOff).With(n + 1) }
	}
	return d
}

func either(first bool, a, b *wire.Command) *wire.Command {
	if first {
		return a
	}
	return b
}
