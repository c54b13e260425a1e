package vt100

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// graphics is what the line-drawing set shows from 5Fh on.
const (
	firstGraphic = '_'
	graphics     = " ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·"
)

// pen decides how the next character looks.
type pen struct {
	sets           [2]byte // G0 and G1
	shift          uint8   // which of them is in use
	reverse, blink bool
}

var plainPen = pen{sets: [2]byte{setASCII, setASCII}}

// look is the part of a pen that is in use.
type look struct {
	set            byte
	reverse, blink bool
}

func (t *terminal) write(text []byte) {
	if want := (look{t.pen.sets[t.pen.shift], t.pen.reverse, t.pen.blink}); want != t.shown {
		t.loadFace(want)
	}
	if !t.insert {
		t.Write(text)
		return
	}
	for i := range text {
		if t.WrapPending {
			display.NewLine(t.Display, nil)
		}
		lcd.ShiftRight(t.RestOfRow(), 1)
		t.Write(text[i : i+1])
	}
}

func (t *terminal) loadFace(l look) {
	if t.faces[l] == nil {
		t.faces[l] = newFace(*charsets[t.Board.Setting(settingCharset)], l)
	}
	t.Face, t.shown = *t.faces[l], l
}

func newFace(set lcd.Charset, l look) *lcd.Face {
	switch l.set {
	case setUK:
		set['#'] = '£'
	case setGraphics, setAlternateGraphics:
		copy(set[firstGraphic:], []rune(graphics))
	}
	var face lcd.Face
	for code, r := range set {
		face[code] = lcd.Cell{Rune: r, Code: byte(code), Reverse: l.reverse}.WithBlink(l.blink)
	}
	return &face
}

func (t *terminal) setAttributes(c *wire.Token) {
	for _, attribute := range c.Ints() {
		switch attribute {
		case attributesOff:
			t.pen.reverse, t.pen.blink = false, false
		case blinkOn, blinkOff:
			t.pen.blink = attribute == blinkOn
		case reverseOn, reverseOff:
			t.pen.reverse = attribute == reverseOn
		case boldOn, boldOff, underlineOn, underlineOff:
		default:
			t.Board.Warn(device.Unsupported, "%s: a VT100 has no attribute %d; ignored", c.Command.Name, attribute)
		}
	}
}

// shiftRows inserts or deletes rows at the cursor.
func (t *terminal) shiftRows(c *wire.Token, shift func([]lcd.Cell, int)) {
	row := t.Screen.Cursor.Row
	if row < t.Top || row > t.Bottom {
		t.Board.Warn(device.Ignored, "%s: the cursor is outside the margins; ignored", c.Command.Name)
		return
	}
	shift(t.RowsFrom(row), c.Int(0)*t.Screen.Cols)
	t.MoveTo(row, 0)
}

func (t *terminal) eraseCharacters(c *wire.Token) {
	rest := t.RestOfRow()
	lcd.Erase(rest[:min(c.Int(0), len(rest))])
}

// clearAll blanks the screen, lets all of it scroll, and moves the cursor home.
func (t *terminal) clearAll() {
	t.Top, t.Bottom = 0, t.Screen.Rows-1
	display.Clear(t.Display, nil)
}

func (t *terminal) alignmentTest() {
	for i := range t.Screen.Cells {
		t.Screen.Cells[i] = lcd.Cell{Rune: 'E', Code: 'E'}
	}
}
