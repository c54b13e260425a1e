package hexdump

import (
	"bytes"
	"slices"
)

// lookahead is how much of an unfinished line is left for the next piece, so
// that no prefix, suffix or comment mark is cut in two.
const lookahead = 64

// list reads bytes that come without offsets: 1B 40, 0x1B, \x1B, $1B, 1Bh.
type list struct {
	inLineComment  bool
	inBlockComment bool
	commentAt      int   // where in the last piece a block comment opened, or -1
	unclosed       error // the error to return if that comment never closes

	quote      byte // the open quotation mark
	brackets   int  // how many are open
	sawLetters bool // a bare number had A to F, so bare numbers are not decimal

	count    int64 // bytes so far
	declared int64 // count at the start of the last array
	marked   int   // bytes that had 0x or \x
}

// scan appends the bytes in text from index i on, and returns the index where it stopped. That is
// the end of text if the line is whole.
func (l *list) scan(out *[]byte, text []byte, i int, whole bool) (end int, f *syntaxError) {
	stop, before := len(text), len(*out)
	if !whole {
		stop -= lookahead
	}
	l.commentAt = -1
	for i < stop && f == nil {
		switch c := text[i]; {
		case l.inLineComment:
			i = stop
		case l.inBlockComment:
			if c == '*' && charAt(text, i+1) == '/' {
				l.inBlockComment = false
				i++
			}
			i++
		case c == ' ':
			i++
		case lower(c) == 'b' && isQuote(charAt(text, i+1)) && charAt(text, i+2) == '\\':
			i++ // Python's b'\x1b'
		case isDigit(c) || c == '$':
			i, f = l.number(out, text, i, whole)
		case c == '\\':
			i, f = l.escape(out, text, i)
		default:
			i, f = l.punctuation(text, i)
		}
	}
	l.count += int64(len(*out) - before)
	if whole {
		l.inLineComment, l.quote = false, 0
	}
	return i, f
}

// number reads a run of digits with its prefix or suffix.
func (l *list) number(out *[]byte, text []byte, at int, whole bool) (int, *syntaxError) {
	start := at
	if text[at] == '$' {
		start++
	} else if has0x(text, at) {
		start += len("0x")
		l.marked++
	}
	end := skipDigits(text, start)
	if !whole && end > len(text)-lookahead/4 {
		// The run may continue in the next piece, so its last digits are left for that piece.
		end = start + (end-start-lookahead/4)&^1
		*out = appendPairs(*out, text[start:end])
		l.sawLetters = true
		return end, nil
	}
	if start > at && end > start && has0x(text, end-1) {
		end-- // 0x1B0x40
	}
	digits, next, prefixed := text[start:end], charAt(text, end), start > at
	suffixed := !prefixed && lower(next) == 'h'
	if suffixed {
		end++
		if len(digits) == len("0FF") && digits[0] == '0' {
			digits = digits[1:] // an assembler's number starts with 0 to 9
		}
	}
	switch {
	case len(digits) == 0:
		return 0, errorAt(at, "no hex digits follow %s", text[at:start])
	case !suffixed && isLetter(next):
		return 0, notHex(text, end)
	case next == '\\' && lower(charAt(text, end+1)) == 'x':
		return 0, textInString(at)
	case len(digits) == 1 && (prefixed || suffixed):
		*out = append(*out, digitValue[digits[0]])
		return end, nil
	case !prefixed && !suffixed && l.mayBeDecimal(text, start, end):
		return 0, errorAt(at, "%.20s in an array may be decimal: if so, read it with --input auto, "+
			"and if not, write each byte with 0x", digits)
	case len(digits)%2 != 0:
		return 0, oddDigit(start + len(digits) - 1)
	case prefixed && isWord(digits, next):
		return 0, errorAt(at, "%s is wider than a byte, and its byte order is unknown: "+
			"write one byte after each %s", text[at:end], text[at:start])
	}
	*out = appendPairs(*out, digits)
	return end, nil
}

// isWord reports whether digits are one number of 16 or 32 bits, such as 0x001B or 0x401B in a
// list, and not a string of bytes such as 0x1B401F.
func isWord(digits []byte, next byte) bool {
	return (len(digits) == 4 || len(digits) == 8) && (next == ',' || bytes.HasPrefix(digits, []byte("00")))
}

func isHexLetter(c byte) bool { return isLetter(c) && isDigit(c) }

// mayBeDecimal reports whether a number without a prefix could be decimal, as 27 is in {27, 64}.
func (l *list) mayBeDecimal(text []byte, start, end int) bool {
	if l.brackets == 0 || l.quote != 0 || l.sawLetters {
		return false
	}
	if charAt(text, start-1) == '{' && charAt(text, end) == '}' {
		// Programs that write {27}{69} mean decimal, so only a letter near by shows hex.
		l.sawLetters = slices.ContainsFunc(text[start:min(len(text), start+pieceSize/2)], isHexLetter)
		return !l.sawLetters
	}
	l.sawLetters = slices.ContainsFunc(text[start:end], isLetter)
	return !l.sawLetters && (l.marked > 0 || charAt(text, end) == ',')
}

// escape reads \x1B, or the backslash that continues a line.
func (l *list) escape(out *[]byte, text []byte, at int) (int, *syntaxError) {
	if skipSpaces(text, at+1) == len(text) {
		return len(text), nil
	}
	start, end := at+len(`\x`), at+len(`\x1B`)
	if lower(text[at+1]) != 'x' || !isDigit(charAt(text, start)) {
		return 0, errorAt(at, `only \x and two hex digits may follow a backslash: write \r as \x0D and \n as \x0A`)
	}
	if !isDigit(charAt(text, start+1)) {
		return 0, oddDigit(start)
	}
	*out = appendPairs(*out, text[start:end])
	l.marked++
	// In a string, even a space or a comma is a byte.
	next := charAt(text, end)
	if isDigit(next) || l.quote != 0 && end < len(text) && next != l.quote && next != '\\' {
		return 0, textInString(end)
	}
	return end, nil
}

func textInString(at int) *syntaxError {
	return errorAt(at, `text among \x escapes is not hex: write every byte as \x and two digits`)
}

// punctuation skips a separator or the mark that starts a comment.
func (l *list) punctuation(text []byte, at int) (int, *syntaxError) {
	c, next := text[at], charAt(text, at+1)
	switch {
	case c == ',' || c == ':' || c == '-' || c == '\t' || c == '\f':
	case c == '{' || c == '[' || c == '(' || c == '<':
		l.brackets++
	case c == '}' || c == ']' || c == ')' || c == '>':
		l.brackets = max(l.brackets-1, 0)
	case c == l.quote && c != 0:
		l.quote = 0
	case isQuote(c) && l.quote == 0:
		l.quote = c
	case c == ';' && !isSpace(charAt(text, at-1)):
	case c == ';' && startsWithByte(text[skipSpaces(text, at+1):]):
		return 0, errorAt(at, "this ; may separate bytes or start a comment: use a comma, or #")
	case isComment(text[at:]) && l.quote == 0:
		l.inLineComment = true
	case c == '/' && next == '*':
		l.inBlockComment, l.commentAt = true, at
		at++
	case c == '#':
		return 0, errorAt(at, "this # may mark a byte or start a comment: remove it, or put a space after it")
	case c == '*':
		return 0, errorAt(at, "a * needs offsets to tell the number of repeats: dump again with od -v")
	default:
		return 0, notHex(text, at)
	}
	return at + 1, nil
}
