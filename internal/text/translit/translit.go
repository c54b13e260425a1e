// Package translit transliterates Unicode text into the characters that a display has, such as "ss"
// for ß. It is used where text is sent to a real panel with a smaller character set.
package translit

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

const unknown = "?"

// spellings holds the replacements that Unicode's decompositions do not give. Letters are listed in
// lower case only.
var spellings = pairs(`
	ß ss æ ae œ oe ø o đ d ð d þ th ł l ħ h ı i ŋ n
	€ EUR £ GBP ¥ JPY ₧ Pt ₽ RUB ₹ INR ¢ c © (c) ® (R) ° o ± +- × x ÷ / ⁄ / § S µ u
	‘ ' ’ ' ‚ ' ′ ' ´ ' “ " ” " „ " ″ " « << » >> ‹ < › > ¡ ! ¿ ?
	‐ - – - — - − - ~ - \ / ¦ | • * · . ≤ <= ≥ >= ≠ != → -> ← <- ↑ ^ ↓ v
	{ ( } ) | ! ↵ < ▲ ^ ▼ v ► > ◄ < ≡ = ≈ ~ ∼ ~
	─ - ═ = │ | ║ | ┌ + ┐ + └ + ┘ + ├ + ┤ + ┬ + ┴ + ┼ + █ # ▓ # ▒ # ░ # ■ #
	а a б b в v г g ґ g д d е e є ye ж zh з z и i і i й y к k л l м m н n о o п p р r с s т t
	у u ф f х kh ц ts ч ch ш sh щ shch ъ ' ы y ь ' э e ю yu я ya
	α a β b γ g δ d ε e ζ z η i θ th ι i κ k λ l μ u ν n ξ x ο o π p ρ r σ s ς s τ t υ y φ f χ ch ψ ps ω o`)

func pairs(text string) map[rune]string {
	table, fields := map[rune]string{}, strings.Fields(text)
	for i := 0; i < len(fields); i += 2 {
		table[[]rune(fields[i])[0]] = fields[i+1]
	}
	return table
}

// Spell returns r if the display has it, else the closest spelling in characters that it has, else
// "?". It returns "" for a character without width, such as a combining accent.
func Spell(r rune, has func(rune) bool) string {
	switch {
	case has(r):
		return string(r)
	case r == '\t' || unicode.Is(unicode.Zs, r):
		return " "
	}
	// Full-width katakana and its voicing marks have half-width forms.
	if narrow := width.LookupRune(r).Narrow(); narrow != 0 && has(narrow) {
		return string(narrow)
	}
	if unicode.In(r, unicode.Mn, unicode.Cf) {
		return ""
	}
	parts, ok := spellings[unicode.ToLower(r)]
	switch {
	case !ok:
		parts = norm.NFKD.String(string(r))
		if parts == string(r) {
			return unknown
		}
	case unicode.IsUpper(r):
		parts = strings.ToUpper(parts[:1]) + parts[1:]
	}
	var spelled strings.Builder
	for _, part := range parts {
		text := Spell(part, has)
		if text == unknown && part != '?' {
			return unknown
		}
		spelled.WriteString(text)
	}
	return spelled.String()
}
