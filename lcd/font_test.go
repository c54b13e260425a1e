package lcd

import (
	"slices"
	"strings"
	"testing"
	"unicode"
)

func TestInternationalSetsAreDrawn(t *testing.T) {
	for _, r := range "£à°ç§éùè¨ÄÖÜäöüßÆØÅæøå¤Éòì₧¡Ñ¿ñ¥€" {
		if _, ok := GlyphOf(r); !ok {
			t.Errorf("%#U is not drawn", r)
		}
	}
}

func TestUndrawnRuneLooksLikeNoOther(t *testing.T) {
	g, ok := GlyphOf('😀')
	if ok {
		t.Fatal("GlyphOf reports a character that is not drawn")
	}
	if r, ok := RuneOf(g); ok {
		t.Errorf("the replacement looks like %#U", r)
	}
}

func TestRuneOf(t *testing.T) {
	for want, g := range map[rune]Glyph{
		' ': {},
		'█': {0xFF, 0xFF, 0xFF, 0xFF, 0x1F, 0x1F, 0x1F, 0x1F},
		'L': {0x10, 0x10, 0x10, 0x10, 0x10, 0x10, 0x1F},
		'▂': {6: 0x1F, 7: 0x1F},
	} {
		if got, ok := RuneOf(g); !ok || got != want {
			t.Errorf("RuneOf(%x) = %q, %v, want %q", g, got, ok, want)
		}
	}
}

func TestASCIIIsReadBackFromItsDots(t *testing.T) {
	for r := ' '; r <= '~'; r++ {
		g, _ := GlyphOf(r)
		if got, _ := RuneOf(g); got != r {
			t.Errorf("%q looks like %q", r, got)
		}
	}
}

func TestLettersOfOneScriptAreDistinct(t *testing.T) {
	scripts := []*unicode.RangeTable{unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Katakana, unicode.Han}
	for _, script := range scripts {
		seen := map[Glyph]rune{}
		for _, r := range Runes() {
			if !unicode.Is(script, r) || r == 'Đ' { // It is written as Ð is.
				continue
			}
			g, _ := GlyphOf(r)
			if other, ok := seen[g]; ok {
				t.Errorf("%#U looks like %#U", r, other)
			}
			seen[g] = r
		}
	}
}

func TestCapitalsAndDigitsLeaveTheCursorRowFree(t *testing.T) {
	const withTails = "ÇĄĘĢĮĶĻŅŖŞŢŲЏДЦЩ"
	for _, r := range Runes() {
		g, _ := GlyphOf(r)
		if (unicode.IsUpper(r) || unicode.IsDigit(r)) && g[GlyphHeight-1] != 0 && !strings.ContainsRune(withTails, r) {
			t.Errorf("%#U reaches the cursor row", r)
		}
	}
}

func TestRunesAreSortedAndHoldNoParts(t *testing.T) {
	runes := Runes()
	if !slices.IsSorted(runes) {
		t.Error("Runes is not sorted")
	}
	if i := slices.IndexFunc(runes, unicode.IsMark); i >= 0 {
		t.Errorf("Runes holds the combining mark %U", runes[i])
	}
}

func TestCompose(t *testing.T) {
	glyphs := map[rune]Glyph{'E': {1, 1, 1, 1, 1, 1, 1}, 'e': {2: 2}, 'l': {3, 3, 3}}
	parts := map[rune]Glyph{'E': {2: 7}, '\u0301': {2, 4}, '\u0328': {7: 3}}
	for r, want := range map[rune]Glyph{'é': {2, 4, 2}, 'É': {2, 4, 7}, 'Ę': {1, 1, 1, 1, 1, 1, 1, 3}} {
		if got, ok := compose(r, glyphs, parts); !ok || got != want {
			t.Errorf("compose(%q) = %v, %v, want %v", r, got, ok, want)
		}
	}
	for _, r := range "ĺèáß" { // no room, no mark, no letter, no decomposition
		if got, ok := compose(r, glyphs, parts); ok {
			t.Errorf("compose(%q) = %v, want none", r, got)
		}
	}
}
