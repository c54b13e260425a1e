package logs

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// listStart matches the program text before a list, as in "data = bytes([".
	listStart = lazy.Regexp(`^(?:[A-Za-z_][\w \t\[\]*:.]*=\s*)?` +
		`(?:new +byte *\[\] *|\[\]byte|[A-Za-z_][\w.]*\()*`)
	// bracketedList matches the start of Python's [27, 69] or of C's {27, 69}.
	bracketedList = lazy.Regexp(`[\[{(]\s*\d+\s*,\s*\d`)
	threeDigits   = lazy.Regexp(`\d{3}`)
	twoDecimals   = lazy.Regexp(`^(?:[\s,;{}\[\]<>()]*[1-9]\d\b)+[\s,;{}\[\]<>()]*$`)
	noBrackets    = strings.NewReplacer("[", " ", "]", " ", "{", " ", "}", " ", "(", " ", ")", " ", "<", " ", ">", " ")
)

func decimalLayout() *Layout {
	return pasteLayout("a list of decimal numbers", false, func(data []byte, text string) ([]byte, error) {
		return decimals(data, noBrackets.Replace(text[len(listStart().FindString(text)):]))
	})
}

// detectDecimal recognises [27, 69], {27}{69}{117} and 27 69 117.
func detectDecimal(s *sample) *Layout {
	l := decimalLayout()
	t := s.try(l)
	if !t.fits() || len(t.data) == 0 {
		return nil
	}
	p := s.pasted()
	first := p.texts[0]
	startsWithEsc := t.data[0] == '\x1B' && len(t.data) > 1
	inBraces := strings.HasPrefix(first, "{") && strings.Contains(first, "}{")
	enough := len(t.data) >= fewestBytes
	switch {
	case bracketedList().MatchString(strings.Join(p.texts[:min(len(p.texts), 3)], " ")) && (enough || startsWithEsc):
		return l
	case s.hasOnly(twoDecimals()):
		// A display may show a column of numbers, or a time with numbers, but hardly a long row of them.
		inRows := len(t.data) > fewestBytes && len(t.data) > 2*len(s.lines) && !p.hasTime
		isList := inRows || inBraces || startsWithEsc && len(t.data) > 2
		if p.hasSide || !isList {
			return nil
		}
		return doubtful("a list of numbers", "the numbers may be decimal or hex: add --input hex if they are hex, "+
			"write them as a list, such as [27, 69], if they are decimal, or add --input raw if they are text")
	case inBraces, p.has(threeDigits()) && (p.hasSide || startsWithEsc || enough && looksLikeTraffic(t.data)):
		return l
	case startsWithEsc && enough:
		return l.note("no number has a letter or a leading zero: they are read as decimal, but may be hex")
	}
	return nil
}

// looksLikeTraffic reports whether data is commands and words, which a list of readings is not.
func looksLikeTraffic(data []byte) bool {
	const commandStarts = "\x02\f\r\n\x1B\x1F\xFE"
	var commands, letters int
	for _, b := range data {
		switch {
		case strings.IndexByte(commandStarts, b) >= 0:
			commands++
		case ' ' <= b && b <= 'z':
			letters++
		}
	}
	return commands > 0 && (letters*2 > len(data) || len(data) >= enoughBytes && commands*100 > len(data))
}
