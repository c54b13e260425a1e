package vt100

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// drive has no Clear, since neither emulation has one command that also moves the cursor home.
func drive(c device.Config) device.Drive {
	d := device.Drive{Charset: charsets[c.Get(settingCharset)], Bell: bell.With(), KeySequences: true}
	if c.Get(settingEmulation) == emulationVT52 {
		d.Table = vt52Table
		d.SetUp = []wire.Call{vt52Text.With(), numericKeypad.With()}
		d.MoveTo = func(row, col int) wire.Call { return vt52MoveTo.With(row, col) }
		return d
	}
	d.Table = ansiTable
	d.SetUp = []wire.Call{
		resetModes.With(modeInsert), resetDECModes.With(modeCursorKeys, modeOrigin), setMargins.With(),
		setAttributes.With(), designateG0.With(setASCII), shiftIn.With(), numericKeypad.With(),
	}
	if c.Get(settingEcho).On() {
		d.SetUp = append(d.SetUp, setModes.With(modeNoEcho)) // typing would spoil the screen
	}
	d.MoveTo = func(row, col int) wire.Call { return moveTo.With(row, col) }
	d.Cursors = []lcd.CursorStyle{visibleCursor(c.Get(settingCursor))}
	d.SetCursor = func(style lcd.CursorStyle) wire.Call {
		if style == lcd.CursorNone {
			return resetDECModes.With(modeShowCursor)
		}
		return setDECModes.With(modeShowCursor)
	}
	return d
}
