package orbital

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// glyphSet is the shapes that a command gives the eight glyphs. The manuals do not print them.
type glyphSet [glyphCount]lcd.Glyph

const (
	narrowRow = 0b00110
	// partials is how many glyphs each direction of a horizontal bar needs, since a full cell is in the ROM.
	partials = lcd.GlyphWidth - 1
	halfCell = lcd.GlyphHeight / 2
)

var (
	// Glyph n of a vertical bar is n+1 dots high.
	wideBars   = newGlyphSet(func(n int) lcd.Glyph { return block(lcd.RowMask, lcd.GlyphHeight-1-n, lcd.GlyphHeight) })
	narrowBars = newGlyphSet(func(n int) lcd.Glyph { return block(narrowRow, lcd.GlyphHeight-1-n, lcd.GlyphHeight) })
	// The first glyphs of a horizontal bar grow from the left, and the others from the right.
	horizontalBars = newGlyphSet(func(n int) lcd.Glyph {
		if n < partials {
			return block(lcd.RowMask&^(lcd.RowMask>>(n+1)), 0, lcd.GlyphHeight)
		}
		return block(1<<(n-partials+1)-1, 0, lcd.GlyphHeight)
	})
	largeDigits = &glyphSet{block(lcd.RowMask, 0, halfCell), block(lcd.RowMask, halfCell, lcd.GlyphHeight)}
)

func newGlyphSet(shape func(n int) lcd.Glyph) *glyphSet {
	var set glyphSet
	for n := range set {
		set[n] = shape(n)
	}
	return &set
}

// block returns a glyph that has the same dots in each row from top up to, but not including, bottom.
func block(dots byte, top, bottom int) (g lcd.Glyph) {
	for y := top; y < bottom; y++ {
		g[y] = dots
	}
	return g
}

const digitWidth = 3

// digits has the cells of each large digit, row by row. digitCells has the code for each of their signs.
var (
	digits = [...]string{
		"#^## ## #^^^", "_#  #  # ^^^", "^^#__##  ^^^", "^^#__#  #^^^", "# ##_#  #  ^",
		"#^^#__  #^^^", "#^^#__# #^^^", "^^#  #  #  ^", "#^##_## #^^^", "#^##_#  #^^^",
	}
	digitCells = strings.NewReplacer("^", "\x00", "_", "\x01", "#", string([]byte{solidBlock}))
)

func preparing(set *glyphSet) action {
	return func(f *firmware, _ *wire.Token) {
		f.prepared = set
		for n, dots := range set {
			f.Screen.Define(byte(n), dots)
		}
	}
}

func (f *firmware) defineGlyph(t *wire.Token) {
	f.prepared = nil
	display.DefineGlyph(0)(f.Display, t)
}

// checkGlyphs warns if t is about to draw with glyphs that were made for something else.
func (f *firmware) checkGlyphs(t *wire.Token, prepare *wire.Command, sets ...*glyphSet) {
	if !slices.Contains(sets, f.prepared) {
		f.Board.Warn(device.Ignored, "%s is drawn with the wrong glyphs: send %s (%s) first",
			t.Command.Name, prepare.Syntax(), prepare.Name)
	}
}

func (f *firmware) drawVerticalBar(t *wire.Token) {
	f.checkGlyphs(t, initWideBars, wideBars, narrowBars)
	col, height := t.Int(0), t.Int(1)
	for row := rows - 1; row >= 0; row-- {
		cell := lcd.Blank
		if height > 0 {
			cell = f.Face[min(height, lcd.GlyphHeight)-1]
		}
		f.Screen.Row(row)[col] = cell
		height -= lcd.GlyphHeight
	}
}

// drawHorizontalBar also blanks what is left of a longer bar, but no text beyond it.
func (f *firmware) drawHorizontalBar(t *wire.Token) {
	f.checkGlyphs(t, initHorizontalBars, horizontalBars)
	cells, length := f.Screen.Row(t.Int(1)), t.Int(3)
	step, firstGlyph := 1, 0
	if t.Int(2) == 1 {
		step, firstGlyph = -1, partials
	}
	for col, inOldBar := t.Int(0), true; col >= 0 && col < cols; col, length = col+step, length-lcd.GlyphWidth {
		old := cells[col]
		switch {
		case length >= lcd.GlyphWidth:
			cells[col] = f.Face[solidBlock]
		case length > 0:
			cells[col] = f.Face[firstGlyph+length-1]
		case inOldBar && (old.Code == solidBlock || old.User):
			cells[col] = lcd.Blank
		default:
			return
		}
		inOldBar = old.Code == solidBlock
	}
	if length > 0 {
		f.Board.Warn(device.OutOfRange, "%s: %d dots lie past the edge of the display; cut", t.Command.Name, length)
	}
}

func (f *firmware) drawLargeDigit(t *wire.Token) {
	f.checkGlyphs(t, initLargeDigits, largeDigits)
	left := t.Int(0)
	for i, code := range []byte(digitCells.Replace(digits[t.Int(1)])) {
		f.Screen.Row(i / digitWidth)[left+i%digitWidth] = f.Face[code]
	}
	f.MoveTo(rows-1, left+digitWidth-1)
	f.rowIsFull, f.warnedOfLoss = false, false
}
