package lcd_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// drawn returns the rows with a bar between them.
func drawn(s *lcd.Screen) string {
	var text []rune
	for i, cell := range s.Cells {
		if i > 0 && i%s.Cols == 0 {
			text = append(text, '|')
		}
		text = append(text, cell.Rune)
	}
	return string(text)
}

func TestScreenEdits(t *testing.T) {
	for _, c := range []struct {
		name     string
		edit     func(*lcd.Screen)
		want     string
		row, col int
	}{
		{"clear", (*lcd.Screen).Clear, "   |   ", 0, 0},
		{"scroll up", (*lcd.Screen).ScrollUp, "def|   ", 1, 1},
		{"scroll down", (*lcd.Screen).ScrollDown, "   |abc", 1, 1},
		{"shift left", func(s *lcd.Screen) { lcd.ShiftLeft(s.Row(0), 1) }, "bc |def", 1, 1},
		{"shift right", func(s *lcd.Screen) { lcd.ShiftRight(s.Row(0), 2) }, "  a|def", 1, 1},
		{"shift all out, left", func(s *lcd.Screen) { lcd.ShiftLeft(s.Row(0), 4) }, "   |def", 1, 1},
		{"shift all out, right", func(s *lcd.Screen) { lcd.ShiftRight(s.Row(0), 4) }, "   |def", 1, 1},
		{"a long row is cut", func(s *lcd.Screen) { s.SetRow(0, "äöüß") }, "äöü|def", 1, 1},
		{"a short row is padded", func(s *lcd.Screen) { s.SetRow(0, "x") }, "x  |def", 1, 1},
		{"step past the end", func(s *lcd.Screen) { s.Step(2) }, "abc|def", 0, 0},
		{"step back a row", func(s *lcd.Screen) { s.Step(-2) }, "abc|def", 0, 2},
		{"step back twice round", func(s *lcd.Screen) { s.Step(-11) }, "abc|def", 1, 2},
	} {
		s := lcd.NewScreen(2, 3)
		s.SetRow(0, "abc")
		s.SetRow(1, "def")
		s.MoveTo(1, 1)
		c.edit(s)
		if got := drawn(s); got != c.want || s.Cursor.Row != c.row || s.Cursor.Col != c.col {
			t.Errorf("%s: got %q at %v, want %q at %d %d", c.name, got, s.Cursor, c.want, c.row, c.col)
		}
	}
}

func TestScreenWriteStopsAtTheEdge(t *testing.T) {
	var face lcd.Face
	face.Load(&lcd.Charset{'a': 'A', 'b': 'B', 'c': 'C'})
	for _, c := range []struct {
		text, want, rest string
		col              int
		full             bool
	}{
		{"", "   |   ", "", 1, false},
		{"a", " A |   ", "", 2, false},
		{"ab", " AB|   ", "", 2, true},
		{"abc", " AB|   ", "c", 2, true},
	} {
		s := lcd.NewScreen(2, 3)
		s.MoveTo(0, 1)
		rest, full := s.Write([]byte(c.text), &face)
		if drawn(s) != c.want || string(rest) != c.rest || full != c.full || s.Index() != c.col {
			t.Errorf("got %q, rest %q, full %v at %v; want %+v", drawn(s), rest, full, s.Cursor, c)
		}
	}
}

func TestScreenUserGlyphs(t *testing.T) {
	s := lcd.NewScreen(1, 1)
	if got := s.UserGlyph(1); got != (lcd.Glyph{}) {
		t.Errorf("an undefined glyph is %v", got)
	}
	s.Define(1, lcd.Glyph{0xFF, 0x11})
	s.Clear()
	if got, want := s.UserGlyph(1), (lcd.Glyph{0x1F, 0x11}); got != want {
		t.Errorf("got %v, want %v: five dots wide, and kept through a clear", got, want)
	}
}

func TestWriteTakesRunsOfEveryLength(t *testing.T) {
	const alphabet = "abcdefghijklmnopqrstuvwxyz0123456789ABCD"
	var face lcd.Face
	face.Load(lcd.ASCII)
	for n := range len(alphabet) {
		s := lcd.NewScreen(1, len(alphabet)+1)
		s.MoveTo(0, 1)
		s.Write([]byte(alphabet[:n]), &face)
		for i, cell := range s.Cells {
			if want := (" " + alphabet[:n] + strings.Repeat(" ", len(alphabet)))[i]; cell.Code != want {
				t.Fatalf("after %d characters, cell %d holds %q", n, i, cell.Code)
			}
		}
	}
}
