package hexdump

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// textColumn reports whether the row's text column starts at text[at]. Text can look like hex, so
// the column is recognized by its delimiter, or by matching the bytes before it. The match also
// detects xxd -e, which swaps the bytes of each word but not the text.
func (r *row) textColumn(text []byte, at int, known bool) (found bool, f *syntaxError) {
	column := text[at:]
	if r.width == 2 && (column[0] == '|' || column[0] == '>') {
		r.hasText = true
		return true, nil
	}
	// Usually the text is the end of the line. Only this test allows for spaces at the text's edges.
	tail := text[max(len(text)-len(r.data), 0):]
	aligned := len(column) <= len(tail)
	if aligned && matchesText(tail, r.data, false) {
		r.hasText = true
		return true, nil
	}
	var swapped []byte
	if r.width > 2 {
		swapped = slices.Clone(r.data)
		for word := range slices.Chunk(swapped, r.width/2) {
			slices.Reverse(word)
		}
		// If the text does not start after whole words, an editor has removed trailing spaces.
		afterWords := (len(text)-len(tail)-r.first)%(r.width+1) == 1
		if aligned && afterWords && matchesText(tail, swapped, false) {
			return false, &syntaxError{r.first, errWords}
		}
	}
	for _, anyCase := range []bool{false, true} {
		if matchesText(column, bytes.Trim(r.data, " "), anyCase) {
			r.hasText = true
			return true, nil
		}
		if swapped != nil && matchesText(column, bytes.Trim(swapped, " "), anyCase) {
			return false, &syntaxError{r.first, errWords}
		}
	}
	// A user who edits the bytes of a dump does not update its text, so accept text of the right length.
	end := skipDigits(column, 0)
	mayBeGroup := end > 0 && (end == len(column) || isSpace(column[end]))
	sameLength := utf8.RuneCount(bytes.TrimRight(column, " \t")) == len(r.data)
	return known && !mayBeGroup && isSpace(text[at-2]) && sameLength, nil
}

// matchesText reports whether column is data as a dump prints it, followed by at most a comment.
func matchesText(column, data []byte, anyCase bool) bool {
	for _, b := range data {
		if len(column) == 0 {
			return false
		}
		c, size := column[0], 1
		printable := ' ' <= b && b <= '~'
		switch {
		case printable && (c == b || anyCase && lower(c) == lower(b)):
		case !printable && c == '.':
		case !printable && c >= utf8.RuneSelf:
			_, size = utf8.DecodeRune(column)
		default:
			return false
		}
		column = column[size:]
	}
	rest := skipSpaces(column, 0)
	return rest == len(column) || rest > 0 && isComment(column[rest:])
}
