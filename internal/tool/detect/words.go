package detect

import (
	"math"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// wordForms are what readable text looks like. Each form has the bits by which
// one of its characters is unlikely in noise.
var wordForms = []struct {
	pattern  func() *regexp.Regexp
	bitsEach float64
}{
	// Half the right rate turns digits into capitals such as XKYJ and HJIK, but not into these vowels.
	{lazy.Regexp(`[A-Za-z][a-z]{3,}|[A-Z]*[AEOU][A-Z]*`), 3},
	{lazy.Regexp(`[0-9]+(?:[.,:][0-9]+)+`), 4},
	// Letters beyond ASCII are common in noise, so they count only up to a blank or a line end.
	{lazy.Regexp(highLetters + `[ \r\n]+`), 1},
}

// highLetters is a word in code page 866, in a page with letters from C0h on, or in UTF-8.
const highLetters = `(?:[\x80-\xAF\xE0-\xF1]{3,}|[\xC0-\xFF]{3,}|(?:[\xC2-\xDF][\x80-\xBF]){2,})`

var highWord = lazy.Regexp(highLetters)

// asRunes returns each byte as the rune of that number, since package regexp reads UTF-8.
func asRunes(data []byte) string {
	runes := make([]rune, len(data))
	for i, b := range data {
		runes[i] = rune(b)
	}
	return string(runes)
}

// inHighWords returns how many bytes lie in words of letters beyond ASCII.
func inHighWords(data []byte) (n int) {
	for _, word := range highWord().FindAllString(asRunes(data), -1) {
		if variety(word) > 2 {
			n += utf8.RuneCountInString(word)
		}
	}
	return n
}

// isReadable reports whether data has words, perhaps with the same byte before each
// character, as some protocols send them.
func isReadable(data []byte) bool {
	var characters []byte
	for i := 0; i+2 < len(data); i++ {
		if data[i] < ' ' && data[i+2] == data[i] {
			characters = append(characters, data[i+1])
			i++
		}
	}
	return hasWords(data) || hasWords(characters)
}

// hasWords reports whether data holds more words and numbers than chance would give.
// At a wrong baud rate hardly any survive.
func hasWords(data []byte) bool {
	const (
		enough    = 6
		blankBits = 6
		// leastVariety leaves out runs such as "fxfx", which doubled bits give.
		leastVariety = 4
	)
	// A word could begin at any byte, so it must outweigh the number of bytes.
	text, chance := asRunes(data), math.Log2(float64(len(data)))
	bits, seen := 0.0, map[string]bool{}
	for _, form := range wordForms {
		for _, match := range form.pattern().FindAllString(text, -1) {
			word := strings.TrimRight(match, " \r\n")
			if seen[word] || variety(word) < leastVariety {
				continue
			}
			seen[word] = true
			blanks := float64(min(len(match)-len(word), 2))
			bits += max(form.bitsEach*float64(utf8.RuneCountInString(word))+blankBits*blanks-chance, 0)
		}
	}
	return bits >= enough
}

// variety returns how many different characters a word has.
func variety(word string) int {
	seen := map[rune]bool{}
	for _, r := range word {
		seen[r] = true
	}
	return len(seen)
}
