package cfa

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

func (v *variant) drive(device.Config) device.Drive {
	power := map[device.Value]int{device.On: fullPower}
	indicators := map[string]func(device.Value) wire.Call{
		backlight:  func(value device.Value) wire.Call { return setBacklight.With(power[value]) },
		brightness: func(value device.Value) wire.Call { return setBacklight.With(value.Int()) },
		contrast:   func(value device.Value) wire.Call { return v.setContrast.With(value.Int()) },
	}
	for _, l := range v.leds {
		indicators[l.name] = func(value device.Value) wire.Call { return v.setPin.With(l.pin, power[value]) }
	}
	return device.Drive{
		Table:     v.table,
		Charset:   v.charset,
		SetUp:     []wire.Call{setKeyReports.With(allKeys, allKeys)},
		Clear:     clearScreen.With(),
		MoveTo:    func(row, col int) wire.Call { return v.moveTo.With(col, row) },
		WriteAt:   func(row, col int, text []byte) wire.Call { return v.writeAt.WithPayload(text, col, row) },
		ReadReply: readReply,
		Ping:      ping.With(),
		Cursors:   []lcd.CursorStyle{lcd.CursorBlock, lcd.CursorUnderline, lcd.CursorBoth},
		SetCursor: func(style lcd.CursorStyle) wire.Call {
			return v.setCursor.With(slices.Index(cursorStyles, style))
		},
		Glyphs:       []byte{0, 1, 2, 3, 4, 5, 6, 7},
		DefineGlyph:  func(n int, dots lcd.Glyph) wire.Call { return defineGlyph.WithPayload(dots[:], n) },
		Indicators:   indicators,
		KeySequences: true,
	}
}
