package qtp

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// write shows text, which runs on from the last cell to the first (page 26).
func (f *firmware) write(text []byte) {
	for len(text) > 0 {
		var full bool
		if text, full = f.screen.Write(text, &f.face); full {
			f.screen.Step(1)
		}
	}
}

func (f *firmware) moveTo(t *wire.Token) {
	row, col := t.Int(0), t.Int(1)
	if row >= f.rows || col >= f.cols {
		f.refuse(t, fmt.Sprintf("row %d, column %d is off a display of %d rows by %d columns", row, col, f.rows, f.cols))
		return
	}
	f.screen.MoveTo(row, col)
}

func backspace(s *lcd.Screen) {
	s.Step(-1)
	s.Cells[s.Index()] = lcd.Blank
}

func clearLine(s *lcd.Screen) {
	s.Cursor.Col = 0
	clearToLineEnd(s)
}

func clearToLineEnd(s *lcd.Screen) { lcd.Erase(s.Row(s.Cursor.Row)[s.Cursor.Col:]) }

func (f *firmware) underlineCursor(t *wire.Token) {
	if !qtpcmd.HasUnderline(f.board.Model().Name) {
		f.board.Warn(device.Unsupported, "%s: a %s lacks it; ignored", t.Command.Name, f.board.Model().Name)
		return
	}
	f.screen.Cursor.Style = lcd.CursorUnderline
}

func (f *firmware) loadCharacters() {
	f.face.Load(f.board.Setting(device.SettingROM).Charset())
	for n := range qtpcmd.UserCharacters {
		cell := lcd.Cell{Code: byte(n), User: true}
		f.face[n], f.face[n+qtpcmd.UserCharacters] = cell, cell
		f.define(n, f.eeprom.read(character(n)))
	}
}

func (f *firmware) define(n int, pattern []byte) {
	g := lcd.Glyph(pattern)
	if last := &g[lcd.GlyphHeight-1]; f.barRow {
		*last = (*last & 1) * lcd.RowMask
	}
	f.screen.Define(byte(n), g)
}

func (f *firmware) storeCharacter(t *wire.Token) {
	if n, pattern := t.Int(0), t.Args[1:]; f.eeprom.write(t.Command, character(n), pattern) {
		f.define(n, pattern)
	}
}
