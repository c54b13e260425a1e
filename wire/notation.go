package wire

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const markSign = "@"

// otherNames are the names of bytes that notation accepts besides controlNames.
var otherNames = map[string]byte{"DEL": DEL, "XON": XON, "XOFF": XOFF, "NACK": NAK, "SP": ' '}

// NotationError is a syntax error in byte notation.
type NotationError struct {
	Column int // in characters, from 1
	Cause  string
}

func (e *NotationError) Error() string { return fmt.Sprintf("column %d: %s", e.Column, e.Cause) }

// ParseNotation reads byte notation: "text" with Go's escapes, ASCII control
// names such as ESC, numbers such as 0x1B or 27, and @ before a name or number
// whose ninth bit is set. Blanks or commas separate them. An error is a
// [*NotationError].
func ParseNotation(text string) ([]Chunk, error) {
	var chunks []Chunk
	for rest := text; ; {
		rest = strings.TrimLeftFunc(rest, isSeparator)
		if rest == "" {
			return chunks, nil
		}
		item, length, cause := parseItem(rest)
		if cause != "" {
			return nil, &NotationError{Column: utf8.RuneCountInString(text[:len(text)-len(rest)]) + 1, Cause: cause}
		}
		if last := len(chunks) - 1; last >= 0 && chunks[last].Marked == item.Marked {
			chunks[last].Data = append(chunks[last].Data, item.Data...)
		} else if len(item.Data) > 0 {
			chunks = append(chunks, item)
		}
		rest = rest[length:]
	}
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || r == ',' }

// parseItem reads the quoted text, name or number at the start of s, and returns its length in s.
// If the item is not valid, cause says why.
func parseItem(s string) (item Chunk, length int, cause string) {
	if s[0] == '"' {
		quoted, err := strconv.QuotedPrefix(s)
		if err != nil {
			return item, 0, `the text has no closing quote, or an escape that Go lacks (a backslash is \\)`
		}
		if !utf8.ValidString(quoted) { // Unquote would put U+FFFD in its place
			return item, 0, "the text holds a byte that is not UTF-8: write it as a number such as 0x82"
		}
		text, _ := strconv.Unquote(quoted) // QuotedPrefix has checked it
		return Chunk{Data: []byte(text)}, len(quoted), ""
	}
	length = strings.IndexFunc(s, func(r rune) bool { return isSeparator(r) || r == '"' })
	if length < 0 {
		length = len(s)
	}
	word, marked := strings.CutPrefix(s[:length], markSign)
	b, ok := parseByte(strings.ToUpper(word))
	if !ok {
		return item, 0, fmt.Sprintf(`%.40q is no byte: write "text" in straight double quotes, `+
			`a name such as ESC or CR, or a number from 0 to 255 such as 27 or 0x1B`, s[:length])
	}
	return Chunk{Data: []byte{b}, Marked: marked}, length, ""
}

func parseByte(word string) (byte, bool) {
	if i := slices.Index(controlNames[:], word); i >= 0 {
		return byte(i), true
	}
	if b, ok := otherNames[word]; ok {
		return b, true
	}
	base := 10
	if digits, ok := strings.CutPrefix(word, "0X"); ok {
		word, base = digits, 16
	}
	n, err := strconv.ParseUint(word, base, 8)
	return byte(n), err == nil
}

// Notation returns data in byte notation. The result is printable ASCII.
func Notation(data []byte) string { return string(AppendNotation(nil, data)) }

// AppendNotation appends [Notation] of data to dst.
func AppendNotation(dst, data []byte) []byte { return appendNotation(dst, data, 0, 0) }

// String returns the chunk in byte notation.
func (c Chunk) String() string {
	if !c.Marked {
		return Notation(c.Data)
	}
	items := make([]string, len(c.Data))
	for i, b := range c.Data {
		items[i] = fmt.Sprintf("%s0x%02X", markSign, b)
	}
	return strings.Join(items, " ")
}

// appendNotation appends data in byte notation. Control codes in data[numbersFrom:numbersTo] are
// parameters, so they are written as numbers instead of names.
func appendNotation(dst, data []byte, numbersFrom, numbersTo int) []byte {
	for i := 0; i < len(data); i++ {
		if i > 0 {
			dst = append(dst, ' ')
		}
		switch b := data[i]; {
		case IsPrintable(b):
			var n int
			dst, n = appendQuoted(dst, data[i:])
			i += n - 1
		case b > DEL:
			const digits = "0123456789ABCDEF"
			dst = append(dst, '0', 'x', digits[b/16], digits[b%16])
		case b == DEL:
			dst = append(dst, "DEL"...)
		case i >= numbersFrom && i < numbersTo:
			dst = strconv.AppendInt(dst, int64(b), 10)
		default:
			dst = append(dst, controlNames[b]...)
		}
	}
	return dst
}

// appendQuoted quotes the printable bytes that data begins with, and returns how many there are.
// It is several times faster than [strconv.AppendQuote].
func appendQuoted(dst, data []byte) (_ []byte, n int) {
	dst = append(dst, '"')
	copied := 0
	for ; n < len(data) && IsPrintable(data[n]); n++ {
		if data[n] == '"' || data[n] == '\\' {
			dst, copied = append(append(dst, data[copied:n]...), '\\'), n
		}
	}
	return append(append(dst, data[copied:n]...), '"'), n
}
