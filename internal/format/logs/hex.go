package logs

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// fewestBytes is how many bare numbers it takes to tell a list from the text on a display.
const fewestBytes = 5

var (
	// spacedHex matches a byte such as 1B or C0 beside another, which words and prices do not have.
	spacedHex = lazy.Regexp(`(?i)(?:^|[\s,])(?:\d[a-f]|[a-f]\d|f[ef])[\s,]+[[:xdigit:]]{2}(?:$|[\s,])|` +
		`(?:^|[\s,])[[:xdigit:]]{2}[\s,]+(?:\d[a-f]|[a-f]\d|f[ef])(?:$|[\s,])`)
	// hexSign matches what a decimal number cannot have: a letter, a prefix or a leading zero.
	hexSign = lazy.Regexp(`(?i)[a-fx$]|\b0\d\b`)
	// prefixedHex matches a byte with a prefix that leaves no doubt.
	prefixedHex = lazy.Regexp(`(?i)(?:\b0x|\\x)[[:xdigit:]]{2}`)
)

// plainHex returns the layout of the lists and dumps that package hexdump reads.
func plainHex() *Layout {
	return &Layout{Name: "a hex dump", Hex: true, open: func(in io.Reader, out *output) traffic.Reader {
		return &byteReader{in: hexdump.NewReader(in, out.name)}
	}}
}

func detectHex(s *sample) *Layout {
	if l := plainHex(); isHex(s.try(l), s.text) {
		return l
	}
	return nil
}

// isHex reports whether text, which t read as hex, is hex beyond reasonable doubt.
func isHex(t trial, text string) bool {
	return t.clean && (hexdump.LooksLike([]byte(text)) ||
		len(t.data) >= fewestBytes && spacedHex().MatchString(text) ||
		len(t.data) > 1 && prefixedHex().MatchString(text) ||
		len(t.data) >= rowSize && bytes.ContainsAny(t.data, "\x1B\x1F\r\n"))
}

// anyDump matches the first two rows of od, hexdump or xxd in any format, such as od -a or xxd -b.
var anyDump = lazy.Regexp(`^0{7,8}:? .{24,}\n(?:\*\n|0{5,6}(?:06|10|16|20)\b)`)

// detectDamagedHex recognises hex with an error in it, so that its reader can name the place.
func detectDamagedHex(s *sample) *Layout {
	if hexdump.LooksLike([]byte(s.text)) || anyDump().MatchString(s.text) {
		return plainHex()
	}
	return nil
}

// detectMarkedHex recognises hex whose lines have times or sides.
func detectMarkedHex(s *sample) *Layout {
	p := s.pasted()
	if !p.hasSide && !p.hasTime {
		return nil
	}
	l := pasteLayout("hex with times or labels", true, hexdump.AppendLine)
	t := s.try(l)
	t.clean = t.fits()
	text := strings.Join(p.texts, "\n")
	hasColonLine := slices.ContainsFunc(p.texts, func(text string) bool {
		return joinedByColons().MatchString(text) && slices.Contains(s.lines, text)
	})
	switch {
	case !t.clean, hasColonLine:
		return nil
	case isHex(t, text), p.hasSide && len(t.data) > 2 && hexSign().MatchString(text) && s.hasOnly(twoDigitWords()):
		return l
	case p.hasSide && len(t.data) >= fewestBytes && s.hasOnly(twoDigitWords()):
		return l.note("no number has a letter: they are read as hex, but may be decimal")
	}
	return nil
}

var (
	// joinedByColons matches bytes such as 1B:40:0A, among which 12:30:45 is no time.
	joinedByColons = lazy.Regexp(`^[[:xdigit:]]{2}(?::[[:xdigit:]]{2})+:?$`)
	twoDigitWords  = lazy.Regexp(`^[[:xdigit:]]{2}(?:[\s,;]+[[:xdigit:]]{2})*[,;]?$`)
)

// hasOnly reports whether the sample has bytes, and each line of them matches.
func (s *sample) hasOnly(pattern *regexp.Regexp) bool {
	texts := s.pasted().texts
	return len(texts) > 0 && !slices.ContainsFunc(texts, func(text string) bool { return !pattern.MatchString(text) })
}

// detectUnsure recognises the text that is left: valid hex or decimal, which a display may as well
// have shown.
func detectUnsure(s *sample) *Layout {
	const fewest = 3
	if s.isBinary || len(s.pasted().texts) == 0 {
		return nil // no text, or nothing but times
	}
	hex, decimal := s.try(plainHex()), s.try(decimalLayout())
	var advice string
	switch {
	case hex.clean && len(hex.data) >= fewest:
		advice = "if it is hex, add --input hex"
	case decimal.clean && len(decimal.data) >= fewest:
		advice = "if it is bytes in decimal, write them as a list, such as [27, 69]"
	default:
		return nil
	}
	l := &Layout{Name: "raw bytes", Unsure: true, open: func(in io.Reader, _ *output) traffic.Reader {
		return &byteReader{in: in}
	}}
	return l.note("this may be text for a display, and is read as such: %s", advice)
}
