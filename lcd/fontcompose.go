package lcd

import "golang.org/x/text/unicode/norm"

// composedLetters are the Unicode ranges in which accented letters are composed.
var composedLetters = [...]struct{ first, last rune }{
	{'À', 'ž'}, // Latin-1 and Latin Extended-A
	{'Ѐ', 'џ'}, // Cyrillic
}

// addAccented adds the accented letters that glyphs lacks, where they can be composed of a letter
// in glyphs and one accent in parts.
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

// compose overlays the base letter of r with its accent. It returns false if either is missing, or
// if they share a row.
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
	// A letter may have a second form in parts, which leaves room for an accent above it.
	if form, ok := parts[pieces[0]]; ok && markIsAbove {
		letter = form
	}
	for y, dots := range mark {
		if dots != 0 && letter[y] != 0 {
			return Glyph{}, false // The accent would merge with the letter.
		}
		letter[y] |= dots
	}
	return letter, true
}
