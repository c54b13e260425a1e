package host_test

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/lcd"
)

func TestEveryModelInEveryMode(t *testing.T) {
	for _, setUp := range everyMode {
		withFixture(t, setUp, exercise)
		config, err := catalog.Configure(strings.Fields(setUp)[0], "")
		if err != nil {
			t.Fatal(err)
		}
		for _, setting := range config.Model().Settings {
			switch setting.Name {
			case device.SettingBaud:
				bySpeed := func(a, b string) int { return cmp.Compare(device.Value(a).Int(), device.Value(b).Int()) }
				withFixture(t, setUp+" baud="+slices.MinFunc(setting.Values, bySpeed), exercise)
				withFixture(t, setUp+" baud="+slices.MaxFunc(setting.Values, bySpeed), exercise)
			case device.SettingFormat:
				if i := slices.IndexFunc(setting.Values, func(f string) bool { return f[0] == '7' }); i >= 0 {
					withFixture(t, setUp+" format="+setting.Values[i], exercise)
				}
			}
		}
	}
}

func exercise(s *fixture) {
	ctx, features := s.t.Context(), s.Features()
	rows, cols := s.Size()
	var long, full []string
	for row := range rows {
		long = append(long, strings.Repeat(string(rune('A'+row)), cols+5))
		full = append(full, long[row][:cols])
	}
	if s.config.Get("display") == "scroll" {
		full[rows-1] = full[rows-1][1:]
	}
	s.ok(s.Show(ctx, long...))
	s.shows(full...)
	s.ok(s.Clear(ctx))
	s.shows()
	s.ok(s.WriteAt(ctx, 1, 3, "five"))
	s.shows("", "   five")

	for _, style := range []lcd.CursorStyle{lcd.CursorUnderline, lcd.CursorBlock, lcd.CursorBoth} {
		want := lcd.Cursor{Row: 1, Col: 9, Style: style}
		if s.supports(slices.Contains(features.Cursors, style), s.SetCursor(ctx, want)) {
			s.ok(s.WriteAt(ctx, 0, 0, string(style)))
			if got := s.settle().Cursor; got != want {
				s.t.Errorf("the cursor is %v, not %v", got, want)
			}
		}
	}
	if before := s.settle().Beeps; s.supports(features.Beep, s.Beep(ctx)) && s.settle().Beeps != before+1 {
		s.t.Error("no beep")
	}
	for i := range max(features.Glyphs, 1) {
		dots := lcd.Glyph{byte(i + 1), 0x15, 0x03, 0x18, 0x01, 0x1E, 0x09}
		if s.supports(features.Glyphs > 0, s.DefineGlyph(ctx, '①'+rune(i), dots)) {
			s.ok(s.Show(ctx, string('①'+rune(i))))
			if cells := s.settle().Cells; len(cells) != 1 || cells[0].Dots != dots {
				s.t.Errorf("glyph %d shows as %v, not %v", i, cells, dots)
			}
		}
	}
	if features.Keys {
		s.Keys()
		want := "5"
		s.emulated.Press(s.keyWith("5"))
		if mode := s.config.Get("mode"); mode == "block" || mode == "multidrop" {
			s.settle()
			s.emulated.Press(s.keyWith("enter", "ent", "cr", "↵", "⏎"))
			want += "\r"
		}
		if got := s.receivedKeys(); got != want {
			s.t.Errorf("the keys are %q, not %q", got, want)
		}
	}
	s.ok(s.Show(ctx, "done"))
	s.shows("done")
}

func (s *fixture) supports(has bool, err error) bool {
	s.t.Helper()
	if has {
		s.ok(err)
	} else if !errors.Is(err, errors.ErrUnsupported) {
		s.t.Errorf("got %v for what the model lacks", err)
	}
	return has
}

func TestAnySequenceEndsAsTheLastScreen(t *testing.T) {
	for seed, setUp := range everyMode {
		withFixture(t, setUp, func(s *fixture) {
			random, ctx := rand.New(rand.NewPCG(uint64(seed), 1)), s.t.Context()
			rows, cols := s.Size()
			alphabet := []rune("   ab01#$@[^`|äñ")
			if strings.HasPrefix(setUp, "apt") {
				alphabet = []rune("   ab01#$@[^`|")
			}
			if s.config.Get("rom") == "cyrillic" { // which has no bar
				alphabet = []rune("   ab01#$@[^`¢↵")
			}
			text := func(n int) (runes []rune) {
				for range n {
					runes = append(runes, alphabet[random.IntN(len(alphabet))])
				}
				return runes
			}
			blank := []rune(strings.Repeat(" ", rows*cols))
			want := slices.Clone(blank)
			for range 80 {
				row, col := random.IntN(rows), random.IntN(cols)
				switch part := text(random.IntN(cols + 3)); random.IntN(8) {
				case 0:
					s.ok(s.Clear(ctx))
					copy(want, blank)
				case 1:
					s.ok(s.Redraw(ctx))
				case 2:
					style := append(s.Features().Cursors, lcd.CursorNone)[0]
					s.ok(s.SetCursor(ctx, lcd.Cursor{Row: row, Col: col, Style: style}))
				case 3:
					want = text(rows * cols)
					s.ok(s.Show(ctx, rowsOfCells(want, cols)...))
				default:
					s.ok(s.WriteAt(ctx, row, col, string(part)))
					copy(want[row*cols+col:(row+1)*cols], part)
				}
				if s.config.Get("display") == "scroll" {
					want[len(want)-1] = ' '
				}
				if random.IntN(4) == 0 {
					s.shows(rowsOfCells(want, cols)...)
				}
			}
			s.shows(rowsOfCells(want, cols)...)
		})
	}
}

func rowsOfCells(cells []rune, cols int) (rows []string) {
	for row := range slices.Chunk(cells, cols) {
		rows = append(rows, string(row))
	}
	return rows
}

func TestOneDigitCostsAMoveAndThatDigit(t *testing.T) {
	const move = 4 // two bytes of command, a row and a column
	for _, setUp := range []string{"kube", "qterm2", "qtp-c4", "apt1000g"} {
		withFixture(t, setUp, func(s *fixture) {
			s.ok(s.Show(s.t.Context(), "1#@1", "§"))
			for _, row := range []string{"2#@1", "2#@2", "3#@2"} {
				before := s.sent.Load()
				s.ok(s.WriteAt(s.t.Context(), 0, 0, row))
				if cost := s.sent.Load() - before; cost > move+1 {
					s.t.Errorf("%q cost %d bytes", row, cost)
				}
			}
		})
	}
}

func TestTextIsMappedAndNeverRunsAsACommand(t *testing.T) {
	for _, c := range [][3]string{
		{"kube strict=on", "§#¤Ø@", "§#¤Ø@"},
		{"qterm2", "a\u0308¥→ｱŁ漢", "ä¥→ｱL?"},
		{"qterm2 format=7e1", "ñ", "n"},
	} {
		withFixture(t, c[0], func(s *fixture) {
			s.ok(s.Show(s.t.Context(), c[1]))
			s.shows(c[2])
		})
	}
	for _, setUp := range everyMode {
		withFixture(t, setUp, func(s *fixture) {
			s.ok(s.Show(s.t.Context(), "\x1bE\r\n\f\x00\x13\x7f\tx"))
			s.shows("?E?????? x")
		})
	}
}
