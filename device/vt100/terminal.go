package vt100

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const tabWidth = 8

// terminal is the firmware.
type terminal struct {
	*display.Display
	modes
	host     *device.Interpreter[*terminal]
	repeater *device.Repeater

	pen   pen
	saved savedCursor
	tabs  [mostCols]bool
	shown look               // what Display.Face is loaded for
	faces map[look]*lcd.Face // each one that has been used

	paused     bool     // by XOFF
	waiting    []output // until XON
	unreleased []string // the keys that are down and have a code for their release
}

func boot(b *device.Board) device.Firmware {
	t := &terminal{Display: display.New(b, lcd.ASCII), faces: map[look]*lcd.Face{}}
	t.Scrolls, t.repeater = true, b.NewRepeater(t.typeKey)
	t.reset()
	return t
}

// reset returns to the modes that the settings give, and clears the screen.
func (t *terminal) reset() {
	setting := t.Board.Setting
	t.modes = modes{
		wrap: setting(settingWrap).On(), newLine: setting(settingNewLine).On(),
		echo: setting(settingEcho).On(), repeat: setting(settingRepeat).On(),
	}
	t.setVT52(setting(settingEmulation) == emulationVT52)
	t.pen, t.saved = plainPen, savedCursor{pen: plainPen}
	for col := range t.tabs {
		t.tabs[col] = col%tabWidth == 0
	}
	t.setPaused(false)
	t.switchLEDsOff()
	t.clearAll()
	t.Screen.Cursor.Style = lcd.CursorStyle(setting(settingCursor))
}

// Receive implements [device.Firmware].
func (t *terminal) Receive(p []byte) int { return t.host.Step(p) }

// Snapshot implements [device.Firmware].
func (t *terminal) Snapshot() device.Snapshot {
	if !t.reverseScreen {
		return t.Display.Snapshot()
	}
	reversed, screen := *t.Display, *t.Screen
	reversed.Screen, screen.Cells = &screen, slices.Clone(screen.Cells)
	for i := range screen.Cells {
		screen.Cells[i].Reverse = !screen.Cells[i].Reverse
	}
	return reversed.Snapshot()
}

func (t *terminal) reportCursor() {
	t.answer(fmt.Sprintf(answerCursor, t.row()+1, t.Screen.Cursor.Col+1))
}

func (t *terminal) identify() {
	if t.vt52 {
		t.answer(answerVT52)
	} else {
		t.answer(answerVT100)
	}
}

func (t *terminal) loadLEDs(c *wire.Token) {
	for _, n := range c.Ints() {
		if n == 0 {
			t.switchLEDsOff()
		} else {
			t.Indicators[leds[n-1]] = device.On
		}
	}
}

func (t *terminal) switchLEDsOff() {
	for _, name := range leds {
		t.Indicators[name] = device.Off
	}
}
