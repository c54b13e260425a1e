// Package picture draws a panel's display, dot by dot.
package picture

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// The geometry, in pixels.
const (
	pitch      = 5 // from one dot to the next
	dotSize    = 4
	cellWidth  = (lcd.GlyphWidth + 1) * pitch
	cellHeight = (lcd.GlyphHeight + 1) * pitch
	margin     = 3 * pitch
)

// The places in the image's palette.
const (
	background = iota
	unlit
	lit
)

// marks are the dots that a mark lights, in the gap to the right of its cell.
var marks = map[string][]int{".": {6}, ",": {6, 7}, ";": {3, 6, 7}}

// WritePNG writes the picture that [Draw] makes.
func WritePNG(w io.Writer, m *device.Model, s device.Snapshot) error {
	return png.Encode(w, Draw(m, s))
}

// Draw returns the display at the moment when all that blinks is lit.
func Draw(m *device.Model, s device.Snapshot) *image.Paletted {
	rows, cols := s.Size()
	size := image.Rect(0, 0, cols*cellWidth-pitch+2*margin, rows*cellHeight-pitch+2*margin)
	img := image.NewPaletted(size, colors(m, s))
	for row, text := range s.Rows {
		for col, r := range []rune(text) {
			drawCell(img, cellAt(s, row, col, r))
		}
	}
	return img
}

// cellAt returns a cell's dots as they are lit, with the cursor.
func cellAt(s device.Snapshot, row, col int, r rune) device.Cell {
	cell := device.Cell{Row: row, Col: col}
	if i := slices.IndexFunc(s.Cells, func(c device.Cell) bool { return c.Row == row && c.Col == col }); i >= 0 {
		cell = s.Cells[i]
	} else {
		cell.Dots, _ = lcd.GlyphOf(r)
	}
	style := lcd.CursorNone
	if s.Cursor.Row == row && s.Cursor.Col == col {
		style = s.Cursor.Style
	}
	for y := range cell.Dots {
		if cell.Reverse {
			cell.Dots[y] ^= lcd.RowMask
		}
		if style == lcd.CursorBlock || style == lcd.CursorBoth || style == lcd.CursorUnderline && y == lcd.GlyphHeight-1 {
			cell.Dots[y] = lcd.RowMask
		}
	}
	return cell
}

func drawCell(img *image.Paletted, cell device.Cell) {
	dot := func(x, y int, index uint8) {
		left, top := margin+cell.Col*cellWidth+x*pitch, margin+cell.Row*cellHeight+y*pitch
		for i := range dotSize * dotSize {
			img.SetColorIndex(left+i%dotSize, top+i/dotSize, index)
		}
	}
	for y := range lcd.GlyphHeight {
		for x := range lcd.GlyphWidth {
			if cell.Dots.Dot(x, y) {
				dot(x, y, lit)
			} else {
				dot(x, y, unlit)
			}
		}
	}
	for _, y := range marks[cell.Mark] {
		dot(lcd.GlyphWidth, y, lit)
	}
}

func colors(m *device.Model, s device.Snapshot) color.Palette {
	p := PaletteOf(m.Glass)
	if s.Off || s.Indicators[string(device.Backlight)] == device.Off {
		p.Background, p.Unlit = p.DarkBackground, p.DarkUnlit
	}
	// Even the lowest level stays readable. Contrast is full from its middle on.
	const faintest = 0.35
	strength := min(level(m, s, device.Brightness), 2*level(m, s, device.Contrast))
	p.Lit = p.Unlit.toward(p.Lit, faintest+(1-faintest)*strength)
	return color.Palette{background: p.Background.rgba(), unlit: p.Unlit.rgba(), lit: p.Lit.rgba()}
}

// level returns an indicator's value from 0 to 1, and 1 if the model lacks it.
func level(m *device.Model, s device.Snapshot, kind device.IndicatorKind) float64 {
	for _, i := range m.Indicators {
		if n := slices.Index(i.Values, s.Indicators[i.Name]); i.Kind == kind && n >= 0 && len(i.Values) > 1 {
			return float64(n) / float64(len(i.Values)-1)
		}
	}
	return 1
}
