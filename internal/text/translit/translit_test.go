package translit

import (
	"strings"
	"testing"
	"unicode"
)

func TestSpell(t *testing.T) {
	has := func(r rune) bool { return r >= ' ' && r <= '}' && r != '\\' || strings.ContainsRune("äｶﾞ", r) }
	for text, want := range map[string]string{
		"Größe ä":        "Grosse ä",
		"Łódź 5 €":       "Lodz 5 EUR",
		"½ m² …":         "1/2 m2 ...",
		"Щука":           "Shchuka",
		"ガ":              "ｶﾞ",
		"“a”\u00a0–\tb":  `"a" - b`,
		"a\u200bb\u0301": "ab",
		"漢🙂\x1b\r\ufffd": "?????",
	} {
		var got strings.Builder
		for _, r := range text {
			got.WriteString(Spell(r, has))
		}
		if got.String() != want {
			t.Errorf("%q is spelled %q, want %q", text, &got, want)
		}
	}
}

func TestEverySpellingCanBeShown(t *testing.T) {
	has := func(r rune) bool { return r >= ' ' && r <= 'z' && r != '\\' }
	for r := range rune(unicode.MaxRune >> 3) {
		if spelled := Spell(r, has); strings.ContainsFunc(spelled, func(r rune) bool { return !has(r) }) {
			t.Fatalf("%q is spelled %q", r, spelled)
		}
	}
}
