package hexdump

import (
	"bytes"
	"fmt"
	"unicode/utf8"
)

// syntaxError is an error at a byte index of the current line. [reader.locate] adds the file, line
// and column.
type syntaxError struct {
	at    int
	cause error
}

func errorAt(at int, format string, args ...any) *syntaxError {
	return &syntaxError{at, fmt.Errorf(format, args...)}
}

func notHex(text []byte, at int) *syntaxError {
	c, size := utf8.DecodeRune(text[at:])
	if c == utf8.RuneError && size == 1 || c < ' ' {
		return errorAt(at, "the byte 0x%02X is not a hex digit: "+
			"if this is a raw capture, leave out --input hex", text[at])
	}
	return errorAt(at, "%q is not a hex digit: remove the text, or put # before it", c)
}

func oddDigit(at int) *syntaxError {
	return errorAt(at, "an odd number of hex digits: write each byte with two, such as 0A")
}

const noDigit = 0xFF

var digitValue = func() (values [256]byte) {
	for c := range values {
		values[c] = noDigit
	}
	for value := range byte(16) {
		values["0123456789abcdef"[value]], values["0123456789ABCDEF"[value]] = value, value
	}
	return values
}()

func isDigit(c byte) bool  { return digitValue[c] != noDigit }
func isSpace(c byte) bool  { return c == ' ' || c == '\t' }
func isLetter(c byte) bool { return 'a' <= lower(c) && lower(c) <= 'z' }
func isQuote(c byte) bool  { return c == '"' || c == '\'' || c == '`' }

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c - 'A' + 'a'
	}
	return c
}

// charAt returns text[i], or 0 outside the text.
func charAt(text []byte, i int) byte {
	if i < 0 || i >= len(text) {
		return 0
	}
	return text[i]
}

func has0x(text []byte, i int) bool { return charAt(text, i) == '0' && lower(charAt(text, i+1)) == 'x' }

func skipSpaces(text []byte, i int) int {
	for i < len(text) && isSpace(text[i]) {
		i++
	}
	return i
}

func skipDigits(text []byte, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

// appendPairs appends the bytes of an even number of digits.
func appendPairs(out, digits []byte) []byte {
	for i := 1; i < len(digits); i += 2 {
		out = append(out, digitValue[digits[i-1]]<<4|digitValue[digits[i]])
	}
	return out
}

// startsWithByte reports whether text begins with a word such as 1B or 0x1B.
func startsWithByte(text []byte) bool {
	return has0x(text, 0) || skipDigits(text, 0) == 2 && !isLetter(charAt(text, 2))
}

// isComment reports whether text, which starts a line or follows a row, is a comment. #1B#40, #$1B,
// #117#7 and ;1B;40 are not, because skipping them would silently lose bytes.
func isComment(text []byte) bool {
	switch charAt(text, 0) {
	case '#', ';':
		isPascal := charAt(text, 1) == '$' && isDigit(charAt(text, 2)) ||
			isDigit(charAt(text, 1)) && charAt(text, skipDigits(text, 1)) == '#'
		return !startsWithByte(text[1:]) && !isPascal
	case '/':
		return charAt(text, 1) == '/'
	}
	return false
}

// unusualSpaces are the no-break space and the byte-order mark, which appear in text that was
// copied from a web page or joined from several files.
var unusualSpaces = [][]byte{[]byte("\u00A0"), []byte("\uFEFF")}

func plainSpaces(text []byte) []byte {
	for _, space := range unusualSpaces {
		if bytes.Contains(text, space) {
			text = bytes.ReplaceAll(text, space, []byte(" "))
		}
	}
	return text
}
