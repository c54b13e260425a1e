package logs

import (
	"fmt"
	"strconv"
	"strings"
)

// notation appends the bytes that a piece of text stands for.
type notation func(data []byte, text string) ([]byte, error)

// numbers returns the notation of numbers in a base, each with fewest to most digits.
func numbers(base, fewest, most int) notation {
	name := map[int]string{2: "binary", 10: "decimal", 16: "hex"}[base]
	return func(data []byte, text string) ([]byte, error) {
		for word := range strings.FieldsFuncSeq(text, isSeparator) {
			b, err := strconv.ParseUint(word, base, 8)
			// A decimal number has no leading zero, unless all are padded to one width.
			padded := base == 10 && fewest < most && len(word) > 1 && word[0] == '0'
			if err != nil || len(word) < fewest || len(word) > most || padded {
				return data, fmt.Errorf("%.20q is not a byte in %s: correct or remove it", word, name)
			}
			data = append(data, byte(b))
		}
		return data, nil
	}
}

var (
	hexPairs      = numbers(16, 2, 2)
	decimals      = numbers(10, 1, 3)
	paddedDecimal = numbers(10, 3, 3)
	paddedBinary  = numbers(2, 8, 8)
)

func isSeparator(c rune) bool { return c == ' ' || c == '\t' || c == ',' || c == ';' || c == '\u00A0' }

// escapes are the characters that stand for one byte after a backslash, in C and in Python.
var escapes = map[byte]byte{
	'a': '\a', 'b': '\b', 't': '\t', 'n': '\n', 'v': '\v', 'f': '\f', 'r': '\r', '\\': '\\', '\'': '\'', '"': '"',
}

// unquote appends the bytes of the quoted string that text starts with, and returns the rest.
func unquote(data []byte, text string) (_ []byte, rest string, err error) {
	quote := text[0]
	for rest = text[1:]; rest != ""; {
		b, size := rest[0], 1
		if b == quote {
			return data, rest[1:], nil
		}
		if b == '\\' {
			b, size = unescape(rest)
		}
		if size == 0 {
			return data, "", fmt.Errorf("%.4q is no escape of one byte: correct it", rest)
		}
		data, rest = append(data, b), rest[size:]
	}
	return data, "", fmt.Errorf("the string has no closing %c: the line is cut off", quote)
}

// unescape reads the escape that text starts with, such as \r, \x1b or \33. Its size is 0 if it is
// not valid.
func unescape(text string) (b byte, size int) {
	if len(text) < 2 {
		return 0, 0
	}
	if b, ok := escapes[text[1]]; ok {
		return b, 2
	}
	longest := text[1:min(len(text), len(`\x1b`))]
	digits, base := longest[:len(longest)-len(strings.TrimLeft(longest, "01234567"))], 8
	size = 1 + len(digits)
	if len(longest) == len("x1b") && longest[0] == 'x' {
		digits, base, size = longest[1:], 16, len(`\x1b`)
	}
	value, err := strconv.ParseUint(digits, base, 8)
	if err != nil {
		return 0, 0
	}
	return byte(value), size
}
