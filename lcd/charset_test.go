package lcd

import (
	"testing"
	"unicode"
)

var builtinCharsets = map[string]*Charset{
	"ASCII": ASCII, "A00": A00, "Western": Western, "Cyrillic": Cyrillic, "Katakana": Katakana,
	"PC437": PC437, "PC850": PC850, "PC852": PC852, "PC855": PC855, "PC857": PC857, "PC858": PC858,
	"PC860": PC860, "PC863": PC863, "PC865": PC865, "PC866": PC866,
	"Windows1251": Windows1251, "Windows1252": Windows1252,
}

func TestEveryCodeIsDrawnAndFoundAgain(t *testing.T) {
	for name, set := range builtinCharsets {
		for code, r := range set {
			if !unicode.IsGraphic(r) || unicode.IsMark(r) {
				t.Errorf("%s %02Xh: %U cannot stand alone in text", name, code, r)
			}
			if _, ok := GlyphOf(r); !ok {
				t.Errorf("%s %02Xh: %#U is not drawn", name, code, r)
			}
			if found, ok := set.Code(r); !ok || set[found] != r || found < ' ' && set != Western {
				t.Errorf("%s: Code(%q) = %02Xh, %v", name, r, found, ok)
			}
		}
	}
}

func TestCharsetsMatchTheirCharts(t *testing.T) {
	charts := map[string]map[byte]rune{
		"ASCII": {0x1B: ' ', 0x5C: '\\', 0x7E: '~', 0x7F: ' ', 0xE9: ' '},
		"A00": {
			0x5C: '¥', 0x7E: '→', 0x7F: '←', 0xA0: ' ', 0xB1: 'ｱ', 0xDF: '°',
			0xE4: 'μ', 0xEF: 'ö', 0xF4: 'Ω', 0xFD: '÷', 0xFF: '█',
		},
		"Western": {0x10: '±', 0x1F: '³', 0x5C: '\\', 0x81: 'ü', 0x8F: 'Å', 0x9F: '¿', 0xAF: 'ø', 0xB2: '°', 0xBE: '√',
			0xCF: '©', 0xDF: 'α', 0xEA: 'μ', 0xEF: 'σ', 0xF5: '▼', 0xFB: '⇥'},
		"Cyrillic":    {0x5C: '¢', 0x7E: '↵', 0xA0: 'Б', 0xAF: 'Э', 0xBF: 'т', 0xC7: 'я', 0xDA: '↓', 0xE6: 'щ'},
		"PC855":       {0xB6: 'Х', 0xEF: '№'},
		"PC857":       {0x8D: 'ı', 0x98: 'İ', 0x9F: 'ş', 0xA6: 'Ğ', 0xD5: ' ', 0xED: 'ÿ', 0xFE: '■'},
		"Katakana":    {0x87: '█', 0x9F: '╯', 0xDD: 'ﾝ', 0xEF: '╲', 0xF1: '円', 0xFD: '人'},
		"PC437":       {0x01: ' ', 0x9E: '₧', 0xE1: 'ß', 0xF8: '°'},
		"PC850":       {0xD5: 'ı', 0xF0: '-'},
		"PC852":       {0x9D: 'Ł'},
		"PC858":       {0xD5: '€'},
		"PC860":       {0x84: 'ã'},
		"PC863":       {0x84: 'Â'},
		"PC865":       {0xAF: '¤'},
		"PC866":       {0x80: 'А', 0xEF: 'я'},
		"Windows1251": {0x88: '€', 0xFF: 'я'},
		"Windows1252": {0x80: '€', 0x81: ' ', 0xFF: 'ÿ'},
	}
	for name, chart := range charts {
		for code, want := range chart {
			if got := builtinCharsets[name][code]; got != want {
				t.Errorf("%s %02Xh shows %q, want %q", name, code, got, want)
			}
		}
	}
}

func TestCodeInA00(t *testing.T) {
	for r, want := range map[rune]byte{' ': 0x20, '\u00A0': 0x20, 'g': 0x67, '°': 0xDF, 'ﾟ': 0xDF, '\u00B5': 0xE4} {
		if got, ok := A00.Code(r); !ok || got != want {
			t.Errorf("Code(%#U) = %02Xh, %v, want %02Xh", r, got, ok, want)
		}
	}
	for _, r := range "\\~é€\x00\x1b\uFFFD" {
		if got, ok := A00.Code(r); ok {
			t.Errorf("Code(%#U) = %02Xh, want none", r, got)
		}
	}
}
