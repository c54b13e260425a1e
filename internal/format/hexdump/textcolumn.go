package hexdump

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// textColumn reports whether the row's text starts at text[at]. Text may look
// like hex, so it is known by its frame or by showing the bytes before it. That
// also gives away xxd -e, whose text is in the true order.
func (r *row) textColumn(text []byte, at int, known bool) (found bool, f *fault) {
	column := text[at:]
	if r.width == 2 && (column[0] == '|' || column[0] == '>') {
		r.hasText = true
		return true, nil
	}
	// The first test is the usual case, and the only one that sees spaces at the edges.
	tail := text[max(len(text)-len(r.data), 0):]
	aligned := len(column) <= len(tail)
	if aligned && shows(tail, r.data, false) {
		r.hasText = true
		return true, nil
	}
	var swapped []byte
	if r.width > 2 {
		swapped = slices.Clone(r.data)
		for word := range slices.Chunk(swapped, r.width/2) {
			slices.Reverse(word)
		}
		// Unless the text starts after whole words, an editor cut spaces off its end.
		afterWords := (len(text)-len(tail)-r.first)%(r.width+1) == 1
		if aligned && afterWords && shows(tail, swapped, false) {
			return false, &fault{r.first, errWords}
		}
	}
	for _, anyCase := range []bool{false, true} {
		if shows(column, bytes.Trim(r.data, " "), anyCase) {
			r.hasText = true
			return true, nil
		}
		if swapped != nil && shows(column, bytes.Trim(swapped, " "), anyCase) {
			return false, &fault{r.first, errWords}
		}
	}
	// Whoever edits the bytes of a dump leaves its text as it was.
	end := skipDigits(column, 0)
	mayBeGroup := end > 0 && (end == len(column) || isSpace(column[end]))
	return known && !mayBeGroup && isSpace(text[at-2]) && utf8.RuneCount(bytes.TrimRight(column, " \t")) == len(r.data), nil
}

// shows reports whether column is data as a dump prints it, and at most a comment more.
func shows(column, data []byte, anyCase bool) bool {
	for _, b := range data {
		if len(column) == 0 {
			return false
		}
		c, size := column[0], 1
		switch printable := ' ' <= b && b <= '~'; {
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
	return rest == len(column) || rest > 0 && isRemark(column[rest:])
}
