// Package national holds the national variants of ASCII that till displays have taken over
// from ESC/POS printers. Several families select them, each with a command of its own.
package national

import "github.com/faceplate-hmi/faceplate/lcd"

// codes are the codes that a national set replaces.
const codes = "#$@[\\]^`{|}~"

// Set has a character for each of the twelve codes that differ between countries.
type Set string

// The sets.
const (
	USA          Set = codes
	France       Set = "#$à°ç§^`éùè¨"
	Germany      Set = "#$§ÄÖÜ^`äöüß"
	UK           Set = "£$@[\\]^`{|}~"
	Denmark1     Set = "#$@ÆØÅ^`æøå~"
	Sweden       Set = "#¤ÉÄÖÅÜéäöåü"
	Italy        Set = "#$@°\\é^ùàòèì"
	Spain1       Set = "₧$@¡Ñ¿^`¨ñ}~"
	Japan        Set = "#$@[¥]^`{|}~"
	Norway       Set = "#¤ÉÆØÅÜéæøåü"
	Denmark2     Set = "#$ÉÆØÅÜéæøåü"
	Spain2       Set = "#$á¡Ñ¿é`íñóú"
	LatinAmerica Set = "#$á¡Ñ¿éüíñóú"
)

// ByNumber lists the sets in the order in which ESC/POS numbers them.
var ByNumber = [...]Set{
	USA, France, Germany, UK, Denmark1, Sweden, Italy, Spain1, Japan, Norway, Denmark2, Spain2, LatinAmerica,
}

// Over returns a copy of a code page in which this set has replaced its characters.
func (s Set) Over(page *lcd.Charset) lcd.Charset {
	set, i := *page, 0
	for _, r := range s {
		set[codes[i]] = r
		i++
	}
	return set
}
