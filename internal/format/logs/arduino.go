package logs

import (
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// Arduino's Serial.print(b, HEX) leaves out a leading zero, so it writes 0D as D.
var (
	unpaddedHex = lazy.Regexp(`^(?:(?:[1-9A-Fa-f][[:xdigit:]]|[[:xdigit:]])(?:[\s,;]+|$))+$`)
	mixedByte   = lazy.Regexp(`(?i)\b(?:\d[a-f]|[a-f]\d|fe)\b`)
	joinedHex   = lazy.Regexp(`^[0-9A-F]+$`)
)

func detectArduino(s *sample) *Layout {
	if !s.hasOnly(unpaddedHex()) || !s.pasted().has(mixedByte()) {
		return nil
	}
	l := pasteLayout("hex without leading zeros", true, numbers(16, 1, 2))
	t := s.try(l)
	var short int
	for _, b := range t.data {
		if b < 0x10 {
			short++
		}
	}
	// The legends of a keypad, 1 2 3 A, are nearly all short.
	enough := len(t.data) >= fewestBytes || len(t.data) > 2 && t.data[0] == '\x1B'
	if short == 0 || short*4 > len(t.data)*3 || !enough {
		return nil
	}
	return l
}

// detectJoinedArduino recognises such digits with nothing between them. Read in pairs, they turn to
// noise after the first short byte, though they make sense with that byte's zero restored.
func detectJoinedArduino(s *sample) *Layout {
	const fewestHigh, margin = 6, 3
	if !s.hasOnly(joinedHex()) {
		return nil
	}
	var inPairs, restored int
	for _, text := range s.pasted().texts {
		inPairs += highBytes(text)
		restored += oddBytes(text)
	}
	if inPairs < fewestHigh || inPairs <= margin*restored || !strings.ContainsAny(s.text, "ABCDEF") {
		return nil
	}
	l := doubtful("hex without leading zeros or spaces", "leading zeros seem to be missing, as from "+
		"Serial.print(b, HEX), and nothing parts the bytes: capture again with a space after each byte")
	l.Hex = true
	return l
}

// highBytes counts the pairs of digits that are not ASCII.
func highBytes(digits string) (n int) {
	for i := 0; i+1 < len(digits); i += 2 {
		if digits[i] > '7' {
			n++
		}
	}
	return n
}

// oddBytes reads digits as ASCII without leading zeros. It counts the bytes that are neither
// printable nor ESC.
func oddBytes(digits string) (n int) {
	for digits != "" {
		pair := digits[:min(len(digits), 2)]
		b, _ := strconv.ParseUint(pair, 16, 8)
		if b < 0x10 || b > '~' {
			pair = pair[:1]
		}
		if len(pair) == 1 || b < ' ' && b != '\x1B' {
			n++
		}
		digits = digits[len(pair):]
	}
	return n
}
