// Package picture draws a snapshot of a display dot by dot or in segments, for the render command
// and the HTTP API. The web page draws its own dots, but takes its colours from here.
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

// These sizes are in pixels.
const (
	pitch      = 5 // from one dot to the next
	dotSize    = 4
	cellWidth  = (lcd.GlyphWidth + 1) * pitch
	cellHeight = (lcd.GlyphHeight + 1) * pitch
	margin     = 3 * pitch
)

// These are the indexes into the image's palette.
const (
	background = iota
	unlit
	lit
)

// markRows lists the rows of dots that each punctuation mark lights in the gap right of its cell.
var markRows = map[string][]int{".": {6}, ",": {6, 7}, ";": {3, 6, 7}}

// WritePNG writes the picture that [Draw] makes.
func WritePNG(w io.Writer, m *device.Model, s device.Snapshot) error {
	return png.Encode(w, Draw(m, s))
}

// Draw returns a picture of s, at the snapshot's own size. Whatever blinks is drawn lit.
func Draw(m *device.Model, s device.Snapshot) *image.Paletted {
	s = s.ByCell()
	rows, cols := s.Size()
	size := image.Rect(0, 0, cols*cellWidth-pitch+2*margin, rows*cellHeight-pitch+2*margin)
	img := image.NewPaletted(size, colors(m, s))
	for row, text := range s.Rows {
		for col, r := range []rune(text) {
			if m.Glass == device.SevenSegment {
				drawDigit(img, cellAt(s, row, col, r), r)
			} else {
				drawCell(img, cellAt(s, row, col, r))
			}
		}
	}
	return img
}

// cellAt returns the dots to light in a cell, after reverse video and the cursor are applied.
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
		underlined := style == lcd.CursorUnderline && y == lcd.GlyphHeight-1
		if underlined || style == lcd.CursorBlock || style == lcd.CursorBoth {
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
	for _, y := range markRows[cell.Mark] {
		dot(lcd.GlyphWidth, y, lit)
	}
}

// colors returns the palette for the snapshot's power, backlight, brightness and contrast.
func colors(m *device.Model, s device.Snapshot) color.Palette {
	p := PaletteOf(m.Glass)
	if s.Off || s.Indicators[string(device.Backlight)] == device.Off {
		p.Background, p.Unlit = p.DarkBackground, p.DarkUnlit
	}
	// Text stays readable at the lowest level. Contrast fades it only in the lower half of its
	// range.
	const faintest = 0.35
	strength := min(level(m, s, device.Brightness), 2*level(m, s, device.Contrast))
	p.Lit = p.Unlit.blend(p.Lit, faintest+(1-faintest)*strength)
	return color.Palette{background: p.Background.rgba(), unlit: p.Unlit.rgba(), lit: p.Lit.rgba()}
}

// level scales the value of a brightness or contrast indicator to the range 0 to 1. It returns 1 if
// the model has no such indicator.
func level(m *device.Model, s device.Snapshot, kind device.IndicatorKind) float64 {
	for _, i := range m.Indicators {
		if n := slices.Index(i.Values, s.Indicators[i.Name]); i.Kind == kind && n >= 0 && len(i.Values) > 1 {
			return float64(n) / float64(len(i.Values)-1)
		}
	}
	return 1
}
