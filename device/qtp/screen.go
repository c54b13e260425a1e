package qtp

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

func (f *firmware) underlineCursor(t *wire.Token) {
	if !qtpcmd.HasUnderline(f.Board.Model().Name) {
		f.Board.Warn(device.Unsupported, "%s: a %s lacks it; ignored", t.Command.Name, f.Board.Model().Name)
		return
	}
	f.Screen.Cursor.Style = lcd.CursorUnderline
}

func (f *firmware) loadCharacters() {
	for n := range qtpcmd.UserCharacters {
		cell := lcd.Cell{Code: byte(n), User: true}
		f.Face[n], f.Face[n+qtpcmd.UserCharacters] = cell, cell
		f.define(n, f.eeprom.read(character(n)))
	}
}

// define sets the dots of user character n. On a display with barRow, bit 0 lights the whole
// last row.
func (f *firmware) define(n int, pattern []byte) {
	g := lcd.Glyph(pattern)
	if last := &g[lcd.GlyphHeight-1]; f.barRow {
		*last = (*last & 1) * lcd.RowMask
	}
	f.Screen.Define(byte(n), g)
}

func (f *firmware) storeCharacter(t *wire.Token) {
	if n, pattern := t.Int(0), t.Args[1:]; f.eeprom.write(t.Command, character(n), pattern) {
		f.define(n, pattern)
	}
}
