package lcd

// The size of a character cell, in dots.
const (
	GlyphWidth  = 5
	GlyphHeight = 8
)

// RowMask selects the bits of a glyph's row that are dots.
const RowMask = 1<<GlyphWidth - 1

// Glyph is the dots of one cell: a byte for each row from the top, with the
// leftmost dot in bit 4, as an HD44780 stores it.
type Glyph [GlyphHeight]byte

// Dot reports whether the dot in column x of row y is lit.
func (g Glyph) Dot(x, y int) bool {
	return g[y]>>(GlyphWidth-1-x)&1 != 0
}
