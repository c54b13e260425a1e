package kubecmd

import (
	"maps"
	"slices"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// nationalCodes are the codes that an international set replaces.
const nationalCodes = "#$@[\\]^`{|}~"

// InternationalSet is a national variant of ASCII.
type InternationalSet struct {
	Name   string
	Letter byte // what CD5220 hosts send in place of its number
	runes  []rune
}

// InternationalSets is indexed by the parameter of [International].
var InternationalSets = [...]InternationalSet{
	{"USA", 'A', []rune(nationalCodes)},
	{"France", 'F', []rune("#$à°ç§^`éùè¨")},
	{"Germany", 'G', []rune("#$§ÄÖÜ^`äöüß")},
	{"UK", 'U', []rune("£$@[\\]^`{|}~")},
	{"Denmark I", 'D', []rune("#$@ÆØÅ^`æøå~")},
	{"Sweden", 'W', []rune("#¤ÉÄÖÅÜéäöåü")},
	{"Italy", 'I', []rune("#$@°\\é^ùàòèì")},
	{"Spain", 'S', []rune("₧$@¡Ñ¿^`¨ñ}~")},
	{"Japan", 'J', []rune("#$@[¥]^`{|}~")},
	{"Norway", 'N', []rune("#¤ÉÆØÅÜéæøåü")},
	{"Denmark II", 'E', []rune("#$ÉÆØÅÜéæøåü")},
}

// InternationalSetOf returns the set with the number or letter n, or nil.
func InternationalSetOf(n byte) *InternationalSet {
	for i := range InternationalSets {
		if set := &InternationalSets[i]; int(n) == i || n == set.Letter {
			return set
		}
	}
	return nil
}

// Over returns what each code shows with this set and a code page.
func (s *InternationalSet) Over(page *lcd.Charset) lcd.Charset {
	set := *page
	for i, r := range s.runes {
		set[nationalCodes[i]] = r
	}
	return set
}

// DefaultPage is assumed, since the manual's chart (5.1) cannot be read.
var DefaultPage = lcd.PC437

// CodePages is indexed by the parameter of [CodePage]. 9, 11 and 12 are Aures's.
var CodePages = map[byte]*lcd.Charset{
	0: lcd.PC437, 1: lcd.Katakana, 2: lcd.PC850, 3: lcd.PC860, 4: lcd.PC863, 5: lcd.PC865,
	9: lcd.PC852, 11: lcd.PC866, 12: lcd.Windows1251,
	16: lcd.Windows1252, 17: lcd.PC866, 18: lcd.PC852, 19: lcd.PC858,
}

// CodeTables is indexed by the parameter of [CodeTable].
var CodeTables = map[byte]*lcd.Charset{
	'A': DefaultPage, 'J': lcd.Katakana, 'R': lcd.PC866, 'L': lcd.PC852, 'P': lcd.PC858, 'W': lcd.Windows1252,
}

var setNumbers = wire.Range(0, byte(len(InternationalSets)-1))

func setLetters() (letters wire.ByteSet) {
	for _, set := range InternationalSets {
		letters = letters.Or(wire.OneOf(set.Letter))
	}
	return letters
}

func keysOf(pages map[byte]*lcd.Charset) wire.ByteSet {
	return wire.OneOf(slices.Collect(maps.Keys(pages))...)
}
