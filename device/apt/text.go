package apt

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

var copyright = []string{"APT1000G", "Copyright (c) AMiT", "Version 1.00"}

func (t *terminal) loadCharacters() {
	t.face.Load(t.board.Setting(device.SettingROM).Charset())
	t.face[aptcmd.ChartBlock] = t.face[aptcmd.Block]
	for n := range byte(aptcmd.Glyphs) {
		t.face[aptcmd.FirstGlyph+n] = lcd.Cell{Code: aptcmd.FirstGlyph + n, User: true}
	}
}

func (t *terminal) defineGlyph(c *wire.Token) {
	var glyph lcd.Glyph
	for y, dots := range c.Payload() {
		glyph[y] = dots & lcd.RowMask
	}
	t.screen.Define(byte(aptcmd.FirstGlyph+c.Int(0)), glyph)
}

func (t *terminal) write(text []byte) {
	for len(text) > 0 {
		var full bool
		if text, full = t.screen.Write(text, &t.face); full {
			t.screen.Cursor.Col = 0
			t.lineFeed()
		}
	}
}

func (t *terminal) lineFeed() {
	if t.scrolls && t.screen.Cursor.Row == aptcmd.Rows-1 {
		t.screen.ScrollUp()
		t.board.Busy("scrolling", aptcmd.RedrawTime)
		return
	}
	t.screen.Cursor.Row = around(t.screen.Cursor.Row+1, aptcmd.Rows)
}

func (t *terminal) carriageReturn() {
	t.screen.Cursor.Col = 0
	if t.crlf {
		t.lineFeed()
	}
}

// move stays in the cursor's row or column, and never scrolls (10.3).
func move(rows, cols int) action {
	return func(t *terminal, _ *wire.Token) {
		c := t.screen.Cursor
		t.screen.MoveTo(around(c.Row+rows, aptcmd.Rows), around(c.Col+cols, aptcmd.Cols))
	}
}

// around brings an index that has stepped off one end of n places to the other.
func around(i, n int) int { return (i + n) % n }

func (t *terminal) delete() {
	c := t.screen.Cursor
	lcd.ShiftLeft(t.screen.Row(c.Row)[c.Col:], 1)
}

func (t *terminal) backspace() {
	if t.screen.Cursor.Col > 0 {
		t.screen.Cursor.Col--
		t.delete()
	}
}

func (t *terminal) rubOut() {
	if t.screen.Cursor.Col > 0 {
		t.screen.Cursor.Col--
		t.screen.Cells[t.screen.Index()] = lcd.Blank
	}
}

func (t *terminal) testDisplay() {
	for i := range t.screen.Cells {
		t.screen.Cells[i] = t.face['E']
	}
	t.screen.MoveTo(0, 0)
}

func (t *terminal) showCopyright() {
	t.screen.Clear()
	for row, text := range copyright {
		t.screen.SetRow(row, text)
	}
}
