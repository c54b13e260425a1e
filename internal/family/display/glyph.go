package display

import (
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// UseGlyphs makes count codes from first on show user glyphs, which are blank until defined.
func (d *Display) UseGlyphs(first byte, count int) {
	for i := range byte(count) {
		d.Face[first+i] = lcd.Cell{Code: first + i, User: true}
	}
}

// DefineGlyph sets the dots of a user glyph. The first parameter is its number, counted
// from the code first. The payload has a byte for each row, from the top.
func DefineGlyph(first byte) Op {
	return func(d *Display, t *wire.Token) {
		var dots lcd.Glyph
		copy(dots[:], t.Payload())
		d.Screen.Define(first+byte(t.Int(0)), dots)
	}
}
