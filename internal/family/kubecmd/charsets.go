package kubecmd

import (
	"maps"
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/family/national"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// InternationalSet is a national variant of ASCII.
type InternationalSet struct {
	Name   string // as the charset setting spells it
	Short  string // as the power-on screen shows it
	Letter byte   // what CD5220 hosts send in place of its number
	national.Set
}

// InternationalSets is indexed by the parameter of [International].
var InternationalSets = [...]InternationalSet{
	{"usa", "USA", 'A', national.USA},
	{"france", "FRA", 'F', national.France},
	{"germany", "GER", 'G', national.Germany},
	{"uk", "UK", 'U', national.UK},
	{"denmark1", "DK1", 'D', national.Denmark1},
	{"sweden", "SWE", 'W', national.Sweden},
	{"italy", "ITA", 'I', national.Italy},
	{"spain", "SPA", 'S', national.Spain1},
	{"japan", "JPN", 'J', national.Japan},
	{"norway", "NOR", 'N', national.Norway},
	{"denmark2", "DK2", 'E', national.Denmark2},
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

// InternationalSetNames lists the names of [InternationalSets], in their order.
func InternationalSetNames() (names []string) {
	for _, set := range InternationalSets {
		names = append(names, set.Name)
	}
	return names
}

// DefaultPage is the code page at power-on. It is assumed, since the manual's chart (5.1) is
// illegible.
const DefaultPage = "pc437"

// NamedPages maps each value of the codepage setting to its code page.
var NamedPages = map[string]*lcd.Charset{
	DefaultPage: lcd.PC437, "pc850": lcd.PC850, "pc852": lcd.PC852, "pc855": lcd.PC855, "pc857": lcd.PC857,
	"pc858": lcd.PC858, "pc860": lcd.PC860, "pc863": lcd.PC863, "pc865": lcd.PC865, "pc866": lcd.PC866,
	"katakana": lcd.Katakana, "windows-1251": lcd.Windows1251, "windows-1252": lcd.Windows1252,
}

// CodePages is indexed by the parameter of [CodePage]. 9, 11 and 12 are Aures's,
// 1Fh and 24h are Bixolon's, and 6 and 7 are those of other clones.
var CodePages = map[byte]*lcd.Charset{
	0: lcd.PC437, 1: lcd.Katakana, 2: lcd.PC850, 3: lcd.PC860, 4: lcd.PC863, 5: lcd.PC865,
	6: lcd.PC866, 7: lcd.PC866, 9: lcd.PC852, 11: lcd.PC866, 12: lcd.Windows1251,
	16: lcd.Windows1252, 17: lcd.PC866, 18: lcd.PC852, 19: lcd.PC858, 0x1F: lcd.PC857, 0x24: lcd.PC855,
}

// CodeTables is indexed by the parameter of [CodeTable].
var CodeTables = map[byte]*lcd.Charset{
	'A': lcd.PC437, 'J': lcd.Katakana, 'R': lcd.PC866, 'L': lcd.PC852, 'P': lcd.PC858, 'W': lcd.Windows1252,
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
