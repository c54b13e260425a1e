package demo

import (
	"context"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/protocol/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/view"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// qtpKeypad is what each key sends and what is printed on it, by row and column.
type qtpKeypad [6][4]struct {
	code   byte
	legend string
}

func (k *qtpKeypad) number(row, col int) int { return len(k)*col + row }

func (k *qtpKeypad) legends() view.Legends {
	legends := view.Legends{}
	for row, keys := range k {
		for col, key := range keys {
			legends[strconv.Itoa(k.number(row, col))] = view.Legend{Plain: key.legend}
		}
	}
	return legends
}

// qtpDriver cannot ask what the panel shows, so it repeats the screen.
type qtpDriver struct{ keypad *qtpKeypad }

// installed is the presence byte of a panel that has the key codes. No key sends it.
const installed = 0xA5

func (d qtpDriver) install(ctx context.Context, send func([]byte)) {
	store := func(c *wire.Command, values ...int) {
		var out batch
		out.command(c, values...)
		if ctx.Err() == nil {
			send(out)
			time.Sleep(2 * qtpcmd.ByteWriteTime) // until the EEPROM is surely ready
		}
	}
	for row, keys := range d.keypad {
		for col, key := range keys {
			store(qtpcmd.SetKeyCode, d.keypad.number(row, col), int(key.code))
		}
	}
	store(qtpcmd.WritePresence, installed)
}

func (qtpDriver) setUp(out *batch) {
	out.command(qtpcmd.Clear)
	qtpModes(out)
}

// qtpModes silences the keys, so that a beep means a refusal.
func qtpModes(out *batch) {
	out.command(qtpcmd.CursorOff)
	out.command(qtpcmd.ClickOff)
}

func (qtpDriver) write(out *batch, row, col int, text []rune) {
	out.command(qtpcmd.MoveTo, row, col)
	out.text(text, lcd.A00, nil)
}

func (qtpDriver) signal(out *batch, from, to frame) {
	if to.beeps != from.beeps {
		out.command(qtpcmd.Bell)
	}
}

// check writes one run of text, since it carries on from row to row (page 26).
func (d qtpDriver) check(out *batch, shown frame) {
	qtpModes(out)
	d.write(out, 0, 0, shown.allCells())
	out.command(qtpcmd.ReadPresence)
}

func (qtpDriver) hear(b byte) meaning {
	switch b {
	case installed:
		return isAnswer
	case qtpcmd.Erased:
		return isErased
	}
	return isKey
}
