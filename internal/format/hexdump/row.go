package hexdump

import (
	"bytes"
	"errors"
)

const (
	usualRow        = 16 // bytes
	shortestOffset  = 4  // digits, unless a colon follows
	toolOffset      = 6  // the fewest digits that xxd, hexdump and od print
	octalOffset     = 7  // the digits of od without -Ax, and of plain hexdump
	hexdumpOffset   = 8
	longestOffset   = 16
	widestColumnGap = 3 // spaces between two halves of a row
)

const dumpAgain = "dump again with xxd, hexdump -C or od -Ax -tx1"

var errWords = errors.New("these are little-endian words, whose bytes are swapped: " + dumpAgain)

// row is a line of a dump: an offset, groups of digits, and perhaps text.
type row struct {
	start   int    // the index of the offset in the line
	offset  []byte // its digits
	colon   bool   // a colon follows the offset
	first   int    // the index of the first group of digits
	indent  int    // how many spaces come before that group
	width   int    // how many digits that group has
	data    []byte
	hasText bool
}

type lineKind int

const (
	isList lineKind = iota
	isRow
	undecided // 414243 0D 0A: only the next line can tell
)

// classify decides whether a line is the first row of a dump or a part of a list.
func (r *row) classify(text []byte) (lineKind, *syntaxError) {
	if !r.parseOffset(text) || r.width == 0 {
		return isList, nil
	}
	digits := len(r.offset)
	switch {
	case r.colon:
		return isRow, nil
	case digits < shortestOffset || has0x(text, r.start) && !r.padded() || has0x(text, r.first):
		return isList, nil
	case r.width != 2:
		hasToolOffset := digits >= toolOffset && digits <= hexdumpOffset && r.width != digits
		hasToolLayout := r.padded() && (digits == octalOffset || isWordWidth(r.width))
		if hasToolOffset && (hasToolLayout || r.isFullOfWords(text)) {
			return isRow, r.notBytes()
		}
		return isList, nil
	}
	f := r.parse(text, false)
	switch {
	case f != nil && r.padded() && digits >= toolOffset:
		return isRow, nil // reading it as a row reports the error
	case f != nil:
		return isList, nil
	case r.hasText,
		r.atZero() && (digits >= toolOffset || r.indent > 1),
		len(r.data) == usualRow && (digits >= toolOffset || r.padded()):
		return isRow, nil
	}
	return undecided, nil
}

func (r *row) padded() bool { return bytes.HasPrefix(r.offset, []byte("00")) }
func (r *row) atZero() bool { return len(bytes.TrimLeft(r.offset, "0")) == 0 }

func isWordWidth(digits int) bool { return digits == 4 || digits == 8 || digits == 16 }

// isFullOfWords reports whether the line holds a usual row's bytes as words of equal width.
func (r *row) isFullOfWords(text []byte) bool {
	if !isWordWidth(r.width) {
		return false
	}
	words := 0
	for i := r.first; skipDigits(text, i)-i == r.width; i = skipSpaces(text, i+r.width) {
		words++
	}
	return words*r.width == 2*usualRow
}

func (r *row) notBytes() *syntaxError {
	if isWordWidth(r.width) {
		return &syntaxError{r.first, errWords}
	}
	return errorAt(r.first, "these are not bytes of two hex digits: "+dumpAgain)
}

// isFollowedBy reports whether next is the line that follows r in a dump.
func (r *row) isFollowedBy(next []byte) bool {
	if charAt(next, 0) == '*' {
		return true
	}
	var following row
	if !following.parseOffset(next) || len(following.offset) < len(r.offset) {
		return false
	}
	for _, base := range bases {
		from, to := value(r.offset, base), value(following.offset, base)
		if from >= 0 && to == from+int64(len(r.data)) {
			return true
		}
	}
	return false
}

// parseOffset reads up to the first group, and reports whether there is an offset.
func (r *row) parseOffset(text []byte) bool {
	r.start = skipSpaces(text, 0)
	from := r.start
	if has0x(text, from) {
		from += len("0x")
	}
	end := skipDigits(text[:min(len(text), from+longestOffset+1)], from)
	r.offset = text[from:end]
	if lower(charAt(text, end)) == 'h' && charAt(text, end+1) == ':' {
		end++
	}
	r.colon = charAt(text, end) == ':'
	if r.colon {
		end++
	}
	r.first = skipSpaces(text, end)
	r.indent = r.first - end
	if len(r.offset) == 0 || len(r.offset) > longestOffset || r.indent == 0 && end < len(text) {
		return false
	}
	r.width = skipDigits(text, r.first) - r.first
	return true
}

// parse reads a row. If the line is known to be a row, its text column need not match its bytes.
func (r *row) parse(text []byte, known bool) *syntaxError {
	r.data, r.hasText = r.data[:0], false
	if !r.parseOffset(text) {
		return errorAt(r.start, "a row of this dump must start with its offset: remove this line, or put # before it")
	}
	if r.width > 2 && !r.colon {
		return r.notBytes()
	}
	for i, gap := r.first, r.indent; i < len(text); {
		if len(r.data) > 0 && (gap > 1 || !isDigit(text[i])) {
			if found, f := r.textColumn(text, i, known); found || f != nil {
				return f
			}
		}
		end := skipDigits(text, i)
		if end == i && isComment(text[i:]) {
			break
		}
		if f := r.checkGroup(text, i, end, gap); f != nil {
			return f
		}
		r.data = appendPairs(r.data, text[i:end])
		if charAt(text, end) == '-' && isDigit(charAt(text, end+1)) {
			i, gap = end+1, 1
		} else {
			i = skipSpaces(text, end)
			gap = i - end
		}
	}
	return nil
}

// checkGroup checks the group of digits text[start:end], which has gap spaces before it.
func (r *row) checkGroup(text []byte, start, end, gap int) *syntaxError {
	digits, first := end-start, start == r.first
	if digits == 2 && gap == 1 && charAt(text, end) == ' ' {
		return nil
	}
	// xxd -e pushes a short last word to the right.
	rightAligned := gap > 2 && r.colon && digits%2 == 0 && isWordWidth(gap-1+digits)
	switch {
	case rightAligned && (first && digits > 2 || !first && gap-1+digits == r.width):
		return &syntaxError{start, errWords}
	case !first && (gap > widestColumnGap || gap > 1 && r.width > 2):
		return errorAt(start, "the text column does not match the %d bytes before it: "+
			"correct the row, or remove its text", len(r.data))
	case end < len(text) && !isSpace(text[end]) && (text[end] != '-' || digits == 0):
		return notHex(text, end)
	case digits%2 != 0:
		return oddDigit(end - 1)
	case digits > r.width:
		return errorAt(start, "this group is wider than the first of its row: put a space between the bytes")
	case gap == 2 && r.indent == 2 && len(r.data) == 1 && !r.colon && len(r.offset) != hexdumpOffset &&
		!bytes.ContainsAny(text[r.first:], "abcdefABCDEF"):
		return errorAt(r.first, "these may be the decimal bytes of od -tu1: "+dumpAgain)
	}
	return nil
}
