package vt100

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// modes are the switches that the host sets.
type modes struct {
	vt52, insert, wrap, origin, newLine, reverseScreen     bool
	applicationCursorKeys, applicationKeypad, echo, repeat bool
}

// eachMode returns the action for a list of modes. set reports whether the terminal has a mode.
func eachMode(set func(t *terminal, mode int, on bool) bool, on bool) func(*terminal, *wire.Token) {
	return func(t *terminal, c *wire.Token) {
		for _, mode := range c.Ints() {
			if !set(t, mode, on) {
				t.Board.Warn(device.Unsupported, "%s: a VT100 has no mode %d; ignored", c.Command.Name, mode)
			}
		}
	}
}

func (t *terminal) setMode(mode int, on bool) bool {
	switch mode {
	case modeInsert:
		t.insert = on
	case modeNoEcho:
		t.echo = !on
	case modeNewLine:
		t.newLine = on
	default:
		return false
	}
	return true
}

func (t *terminal) setDECMode(mode int, on bool) bool {
	switch mode {
	case modeCursorKeys:
		t.applicationCursorKeys = on
	case modeANSI:
		t.setVT52(!on)
	case modeColumns:
		t.clearAll() // the width stays, but a host expects an empty screen
	case modeSmoothScroll, modeInterlace: // these concern only a picture tube
	case modeReverseScreen:
		t.reverseScreen = on
	case modeOrigin:
		t.origin = on
		t.home()
	case modeWrap:
		t.wrap = on
		t.applyWrap()
	case modeRepeat:
		t.repeat = on
	case modeShowCursor:
		t.showCursor(on)
	default:
		return false
	}
	return true
}

func (t *terminal) dialect() *device.Dialect[*terminal] {
	if t.vt52 {
		return vt52Dialect
	}
	return ansiDialect
}

func (t *terminal) setVT52(on bool) {
	t.vt52 = on
	t.host = t.dialect().ForHost(t.Board, t)
	t.applyWrap()
}

// applyWrap tells the display whether to wrap, which a VT52 never does.
func (t *terminal) applyWrap() {
	t.Wrap = display.WrapLate
	if !t.wrap || t.vt52 {
		t.Wrap, t.WrapPending = display.NoWrap, false
	}
}

func (t *terminal) showCursor(on bool) {
	t.Screen.Cursor.Style = lcd.CursorNone
	if on {
		t.Screen.Cursor.Style = visibleCursor(t.Board.Setting(settingCursor))
	}
}

// visibleCursor returns how the cursor looks once the host shows it.
func visibleCursor(setting device.Value) lcd.CursorStyle {
	if lcd.CursorStyle(setting) == lcd.CursorBlock {
		return lcd.CursorBlock
	}
	return lcd.CursorUnderline
}
