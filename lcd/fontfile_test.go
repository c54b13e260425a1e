package lcd

import (
	"maps"
	"strings"
	"testing"
	"testing/fstest"
)

func readFontText(text string) (map[rune]Glyph, error) {
	return readFont(fstest.MapFS{"f.txt": {Data: []byte(text)}}, "*.txt")
}

func TestFontFileIsRead(t *testing.T) {
	text := "// A comment.\n\n#b U+0020\n##... ....#\n" + strings.Repeat("..... .....\n", 6) + "..#.. .....\n"
	want := map[rune]Glyph{'#': {0x18, 7: 0x04}, 'b': {0x18, 7: 0x04}, ' ': {0x01}}
	for _, saved := range []string{text, strings.TrimSpace(text), "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")} {
		if got, err := readFontText(saved); err != nil || !maps.Equal(got, want) {
			t.Errorf("%q: got %v, %v", saved, got, err)
		}
	}
}

func TestMalformedFontFileNamesItsLine(t *testing.T) {
	rows := strings.Repeat(".....\n", GlyphHeight)
	for text, want := range map[string]string{
		"a\n....\n":               `f.txt:2: "...." is not 5 dots`,
		"a\n.....\n..1..\n":       `f.txt:3: "..1.." is not 5 dots`,
		"a b\n.....\n":            "f.txt:2: the heading names 2 glyphs, but this row has 1",
		"a\n.....\n\nb\n":         "f.txt:3: the strip ends after 1 of its 8 rows",
		"a\n.....\n":              "f.txt:2: the strip ends after 1 of its 8 rows",
		"a\n" + rows + ".....\n":  "f.txt:10: more than 8 rows",
		"a\n" + rows + "\nba\n":   "f.txt:11: U+0061 'a' is drawn twice",
		"// A comment.\nU+D800\n": `f.txt:2: "U+D800" is not a code point`,
		"\xE9\n":                  "f.txt:1: the heading is not UTF-8",
	} {
		if _, err := readFontText(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
