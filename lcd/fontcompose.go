package lcd

import "golang.org/x/text/unicode/norm"

// composedLetters is where accented letters are looked for.
var composedLetters = [...]struct{ first, last rune }{
	{'À', 'ž'}, // Latin-1 and Latin Extended-A
	{'Ѐ', 'џ'}, // Cyrillic
}

// addAccented adds to glyphs each letter that it lacks and that can be made
// of one of its letters and one mark of parts.
func addAccented(glyphs, parts map[rune]Glyph) {
	for _, block := range composedLetters {
		for r := block.first; r <= block.last; r++ {
			if _, drawn := glyphs[r]; drawn {
				continue
			}
			if g, ok := compose(r, glyphs, parts); ok {
				glyphs[r] = g
			}
		}
	}
}

func compose(r rune, glyphs, parts map[rune]Glyph) (Glyph, bool) {
	pieces := []rune(norm.NFD.String(string(r)))
	if len(pieces) != 2 {
		return Glyph{}, false
	}
	letter, haveLetter := glyphs[pieces[0]]
	mark, haveMark := parts[pieces[1]]
	if !haveLetter || !haveMark {
		return Glyph{}, false
	}
	markIsAbove := mark[0] != 0
	if form, ok := parts[pieces[0]]; ok && markIsAbove {
		letter = form
	}
	for y, dots := range mark {
		if dots != 0 && letter[y] != 0 {
			return Glyph{}, false // They would run together.
		}
		letter[y] |= dots
	}
	return letter, true
}
