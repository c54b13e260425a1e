package bridge

import (
	"context"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/text/translit"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const (
	firstGlyphRune = '\uE000' // private use
	standIn        = '#'
)

// mirror makes the real panel look like a snapshot.
type mirror struct {
	to      host.Panel
	view    *viewport
	signals []signal
	rows    []string    // as drawn
	glyphs  []lcd.Glyph // as defined, from firstGlyphRune
	beeps   int
	entries bool // the real panel sends whole entries
}

func newMirror(to host.Panel, o Options) *mirror {
	from, s := o.From.Config(), o.From.Snapshot()
	view := newViewport(o.Window, from, o.To)
	return &mirror{
		to: to, view: view, signals: signalsOf(from.Model(), o.To, s),
		rows: make([]string, view.to.rows), beeps: s.Beeps, entries: o.To.Drive().SendsEntries,
	}
}

func (m *mirror) show(ctx context.Context, s device.Snapshot, n notice) error {
	m.view.follow(s)
	grid := make([][]rune, m.view.to.rows)
	for row := range grid {
		grid[row] = slices.Repeat([]rune{' '}, m.view.to.cols)
	}
	for row, text := range s.Rows {
		for col, r := range []rune(text) {
			if p, ok := m.view.locate(row, col); ok {
				grid[p.row][p.col] = r
			}
		}
	}
	if err := m.placeGlyphs(ctx, grid, s.Cells); err != nil {
		return err
	}
	n.layOver(m.view.split(grid))
	cursor := m.cursor(s.Cursor)
	if m.entries {
		cursor.Row, cursor.Col = entryPlace(grid, cursor)
	}
	for row, cells := range grid {
		if err := m.drawRow(ctx, row, cells); err != nil {
			return err
		}
	}
	if err := m.to.SetCursor(ctx, cursor); err != nil {
		return err
	}
	for i := range m.signals {
		if err := m.signals[i].set(ctx, m.to, s.Indicators[m.signals[i].name]); err != nil {
			return err
		}
	}
	// One beep stands for all since the last drawing.
	if (n.beep || s.Beeps != m.beeps && s.Beeps > 0) && m.to.Features().Beep {
		if err := m.to.Beep(ctx); err != nil {
			return err
		}
	}
	m.beeps = s.Beeps
	return nil
}

// showStopped leaves nothing that looks live.
func (m *mirror) showStopped(ctx context.Context) error {
	if err := m.to.Show(ctx, stoppedText...); err != nil {
		return err
	}
	for _, g := range m.signals {
		if err := g.set(ctx, m.to, restValues[g.source.Kind]); err != nil {
			return err
		}
	}
	return m.to.SetCursor(ctx, lcd.Cursor{})
}

// drawRow starts anew after each character that a driver may spell with
// several, so that the columns stay in place.
func (m *mirror) drawRow(ctx context.Context, row int, cells []rune) error {
	if m.rows[row] == string(cells) {
		return nil
	}
	m.rows[row] = ""
	start := 0
	for col, r := range cells {
		if col == len(cells)-1 || mayWiden(r) {
			if err := m.to.WriteAt(ctx, row, start, string(cells[start:col+1])); err != nil {
				return err
			}
			start = col + 1
		}
	}
	m.rows[row] = string(cells)
	return nil
}

func mayWiden(r rune) bool {
	return utf8.RuneCountInString(translit.Spell(r, func(r rune) bool { return r <= unicode.MaxASCII })) != 1
}

// placeGlyphs gives the visible user glyphs the real panel's, first those that
// look like no character. The rest keep the character that they look like.
func (m *mirror) placeGlyphs(ctx context.Context, grid [][]rune, cells []device.Cell) error {
	var unlike, alike []lcd.Glyph
	places := map[lcd.Glyph][]place{}
	for _, c := range cells {
		p, visible := m.view.locate(c.Row, c.Col)
		if !c.User || !visible {
			continue
		}
		r := &grid[p.row][p.col]
		switch known := len(places[c.Dots]) > 0; {
		case *r == device.UserGlyphRune:
			if *r = standIn; !known {
				unlike = append(unlike, c.Dots)
			}
		case !known:
			alike = append(alike, c.Dots)
		}
		places[c.Dots] = append(places[c.Dots], p)
	}
	wanted := slices.Concat(unlike, alike)
	wanted = wanted[:min(len(wanted), m.to.Features().Glyphs)]
	for _, g := range wanted {
		slot, err := m.slotFor(ctx, g, wanted)
		if err != nil {
			return err
		}
		for _, p := range places[g] {
			grid[p.row][p.col] = firstGlyphRune + rune(slot)
		}
	}
	return nil
}

func (m *mirror) slotFor(ctx context.Context, g lcd.Glyph, wanted []lcd.Glyph) (int, error) {
	if slot := slices.Index(m.glyphs, g); slot >= 0 {
		return slot, nil
	}
	slot := len(m.glyphs)
	if slot < m.to.Features().Glyphs {
		m.glyphs = append(m.glyphs, g)
	} else {
		slot = slices.IndexFunc(m.glyphs, func(old lcd.Glyph) bool { return !slices.Contains(wanted, old) })
		m.glyphs[slot] = g
	}
	// The driver keeps a glyph that it fails to send.
	return slot, m.to.DefineGlyph(ctx, firstGlyphRune+rune(slot), g)
}

func (m *mirror) cursor(c lcd.Cursor) lcd.Cursor {
	p, visible := m.view.locate(c.Row, c.Col)
	if visible && c.Style != lcd.CursorNone && p.row < m.view.to.rows {
		for _, style := range []lcd.CursorStyle{c.Style, lcd.CursorBlock, lcd.CursorBoth, lcd.CursorUnderline} {
			if slices.Contains(m.to.Features().Cursors, style) {
				return lcd.Cursor{Row: p.row, Col: p.col, Style: style}
			}
		}
	}
	return lcd.Cursor{Style: lcd.CursorNone}
}

// blink blanks a blinking display for half of each period, and returns the time
// to its next change, or 0.
func blink(s *device.Snapshot, now time.Time) time.Duration {
	half := time.Duration(s.BlinkMillis[string(device.Display)]) * time.Millisecond / 2
	if half <= 0 {
		return 0
	}
	at := time.Duration(now.UnixNano())
	if at/half%2 == 1 {
		for row, text := range s.Rows {
			s.Rows[row] = strings.Repeat(" ", utf8.RuneCountInString(text))
		}
		s.Cells = nil
	}
	return half - at%half
}
