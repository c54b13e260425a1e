package lcd

import (
	"embed"
	"maps"
	"slices"
	"sync"
)

//go:embed font/*.txt font/parts/*.txt
var fontFiles embed.FS

var builtinFont = sync.OnceValue(func() *font {
	glyphs := mustReadFont("font/*.txt")
	addAccented(glyphs, mustReadFont("font/parts/*.txt"))
	return newFont(glyphs)
})

func mustReadFont(pattern string) map[rune]Glyph {
	glyphs, err := readFont(fontFiles, pattern)
	if err != nil {
		panic(err) // The files are part of the program, and its tests read them.
	}
	return glyphs
}

// replacement is drawn for a character that the font lacks. It is an empty frame, which no
// character of the font looks like.
var replacement = Glyph{0b11111, 0b10001, 0b10001, 0b10001, 0b10001, 0b10001, 0b11111}

// GlyphOf returns the dots of r. If the font lacks r, it returns an empty
// frame and false.
func GlyphOf(r rune) (Glyph, bool) {
	if g, ok := builtinFont().glyphs[r]; ok {
		return g, true
	}
	return replacement, false
}

// RuneOf returns the character whose dots are exactly g. If there are several it returns the
// lowest, so ASCII is preferred. Bits outside [RowMask] are ignored.
func RuneOf(g Glyph) (rune, bool) {
	for y := range g {
		g[y] &= RowMask
	}
	if runes := builtinFont().byDots[g]; len(runes) > 0 {
		return runes[0], true
	}
	return 0, false
}

// Runes returns every character of the font, in ascending order.
func Runes() []rune {
	return slices.Sorted(maps.Keys(builtinFont().glyphs))
}

type font struct {
	glyphs map[rune]Glyph
	byDots map[Glyph][]rune // each in ascending order
}

func newFont(glyphs map[rune]Glyph) *font {
	f := &font{glyphs: glyphs, byDots: map[Glyph][]rune{}}
	for _, r := range slices.Sorted(maps.Keys(glyphs)) {
		f.byDots[glyphs[r]] = append(f.byDots[glyphs[r]], r)
	}
	return f
}

// lookAlikes returns the characters that have the same dots as r, including r.
func (f *font) lookAlikes(r rune) []rune {
	g, ok := f.glyphs[r]
	if !ok {
		return nil
	}
	return f.byDots[g]
}
