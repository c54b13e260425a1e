package picture

import (
	"image"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// A digit fills the same box as a character's dots. These sizes are in pixels.
const (
	stroke      = 4
	digitRight  = lcd.GlyphWidth*pitch - stroke - 2 // where the right-hand segments begin
	digitMiddle = (lcd.GlyphHeight*pitch - stroke) / 2
	digitBottom = 2 * digitMiddle
)

// segments has each segment's place in the box, by its usual letter. The decimal point is p.
var segments = map[rune]image.Rectangle{
	'a': image.Rect(stroke, 0, digitRight, stroke),
	'b': image.Rect(digitRight, stroke, digitRight+stroke, digitMiddle),
	'c': image.Rect(digitRight, digitMiddle+stroke, digitRight+stroke, digitBottom),
	'd': image.Rect(stroke, digitBottom, digitRight, digitBottom+stroke),
	'e': image.Rect(0, digitMiddle+stroke, stroke, digitBottom),
	'f': image.Rect(0, stroke, stroke, digitMiddle),
	'g': image.Rect(stroke, digitMiddle, digitRight, digitMiddle+stroke),
	'p': image.Rect(0, 0, stroke, stroke).Add(image.Pt(digitRight+stroke+1, digitBottom)),
}

var litSegments = map[rune]string{
	'0': "abcdef", '1': "bc", '2': "abdeg", '3': "abcdg", '4': "bcfg",
	'5': "acdfg", '6': "acdefg", '7': "abc", '8': "abcdefg", '9': "abcdfg", '-': "g",
}

func drawDigit(img *image.Paletted, cell device.Cell, r rune) {
	corner := image.Pt(margin+cell.Col*cellWidth, margin+cell.Row*cellHeight)
	draw := func(letters string, index uint8) {
		for _, letter := range letters {
			box := segments[letter].Add(corner)
			for i := range box.Dx() * box.Dy() {
				img.SetColorIndex(box.Min.X+i%box.Dx(), box.Min.Y+i/box.Dx(), index)
			}
		}
	}
	draw("abcdefgp", unlit)
	draw(litSegments[r], lit)
	if cell.Mark != "" {
		draw("p", lit)
	}
}
