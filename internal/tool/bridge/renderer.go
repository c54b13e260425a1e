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
	firstGlyphRune = '\uE000' // glyphs are defined as runes from Unicode's private use area
	placeholder    = '#'      // shown for a glyph that the real panel has no room for
)

// renderer draws snapshots of the emulated panel on the real one.
type renderer struct {
	to           host.Panel
	view         *viewport
	indicators   []*indicatorLink
	rows         []string    // the rows last drawn
	glyphs       []lcd.Glyph // the glyphs defined so far; index i has the rune firstGlyphRune+i
	beeps        int
	sendsEntries bool // see [device.Drive.SendsEntries]
	onlyNumbers  bool // see [device.Drive.OnlyNumbers]
}

func newRenderer(to host.Panel, o Options) *renderer {
	from, s := o.From.Config(), o.From.Snapshot()
	view := newViewport(o.Window, from, o.To)
	return &renderer{
		to: to, view: view, indicators: linkIndicators(from.Model(), o.To, s),
		rows: make([]string, view.to.rows), beeps: s.Beeps, sendsEntries: o.To.Drive().SendsEntries,
		onlyNumbers: o.To.Drive().OnlyNumbers,
	}
}

// drawNumber is drawText for a panel that shows only numbers.
func (r *renderer) drawNumber(ctx context.Context, s device.Snapshot, n notice) error {
	if n.text != "" {
		return r.to.Show(ctx, r.view.noNumber())
	}
	return r.to.Show(ctx, r.view.number(s))
}

func (r *renderer) drawText(ctx context.Context, s device.Snapshot, n notice) error {
	r.view.follow(s)
	grid := make([][]rune, r.view.to.rows)
	for row := range grid {
		grid[row] = slices.Repeat([]rune{' '}, r.view.to.cols)
	}
	for row, text := range s.Rows {
		for col, char := range []rune(text) {
			if p, ok := r.view.locate(row, col); ok {
				grid[p.row][p.col] = char
			}
		}
	}
	if err := r.placeGlyphs(ctx, grid, s.Cells); err != nil {
		return err
	}
	n.overlay(r.view.split(grid))
	cursor := r.cursor(s.Cursor)
	if r.sendsEntries {
		cursor.Row, cursor.Col = entryPosition(grid, cursor)
	}
	for row, cells := range grid {
		if err := r.drawRow(ctx, row, cells); err != nil {
			return err
		}
	}
	return r.to.SetCursor(ctx, cursor)
}

func (r *renderer) show(ctx context.Context, s device.Snapshot, n notice) error {
	draw := r.drawText
	if r.onlyNumbers {
		draw = r.drawNumber
	}
	if err := draw(ctx, s, n); err != nil {
		return err
	}
	for _, link := range r.indicators {
		if err := link.set(ctx, r.to, s.Indicators[link.source.Name]); err != nil {
			return err
		}
	}
	// Sound one beep, however many there were since the last drawing.
	if (n.beep || s.Beeps != r.beeps && s.Beeps > 0) && r.to.Features().Beep {
		if err := r.to.Beep(ctx); err != nil {
			return err
		}
	}
	r.beeps = s.Beeps
	return nil
}

// showStopped replaces the screen and switches the lamps off, so that nothing looks like live data.
func (r *renderer) showStopped(ctx context.Context) error {
	rows := stoppedText[:min(len(stoppedText), len(r.rows))]
	if r.onlyNumbers {
		rows = []string{r.view.noNumber()}
	}
	if err := r.to.Show(ctx, rows...); err != nil {
		return err
	}
	for _, link := range r.indicators {
		if err := link.set(ctx, r.to, stoppedValues[link.source.Kind]); err != nil {
			return err
		}
	}
	return r.to.SetCursor(ctx, lcd.Cursor{})
}

// drawRow writes a row if it has changed. It starts a new write after each character that the driver may
// transliterate into several, so that the columns stay aligned.
func (r *renderer) drawRow(ctx context.Context, row int, cells []rune) error {
	if r.rows[row] == string(cells) {
		return nil
	}
	r.rows[row] = ""
	start := 0
	for col, char := range cells {
		if col == len(cells)-1 || mayWiden(char) {
			if err := r.to.WriteAt(ctx, row, start, string(cells[start:col+1])); err != nil {
				return err
			}
			start = col + 1
		}
	}
	r.rows[row] = string(cells)
	return nil
}

func mayWiden(r rune) bool {
	return utf8.RuneCountInString(translit.Spell(r, func(r rune) bool { return r <= unicode.MaxASCII })) != 1
}

// placeGlyphs defines the visible user glyphs on the real panel and puts their runes in grid. If slots run short,
// glyphs that resemble no character come first, and the others show as the character they resemble.
func (r *renderer) placeGlyphs(ctx context.Context, grid [][]rune, cells []device.Cell) error {
	var unrecognised, recognised []lcd.Glyph
	places := map[lcd.Glyph][]place{}
	for _, c := range cells {
		p, visible := r.view.locate(c.Row, c.Col)
		if !c.User || !visible {
			continue
		}
		char, isNew := &grid[p.row][p.col], len(places[c.Dots]) == 0
		if isNew && *char == device.UserGlyphRune {
			unrecognised = append(unrecognised, c.Dots)
		} else if isNew {
			recognised = append(recognised, c.Dots)
		}
		if *char == device.UserGlyphRune {
			*char = placeholder
		}
		places[c.Dots] = append(places[c.Dots], p)
	}
	wanted := slices.Concat(unrecognised, recognised)
	wanted = wanted[:min(len(wanted), r.to.Features().Glyphs)]
	for _, g := range wanted {
		slot, err := r.slotFor(ctx, g, wanted)
		if err != nil {
			return err
		}
		for _, p := range places[g] {
			grid[p.row][p.col] = firstGlyphRune + rune(slot)
		}
	}
	return nil
}

// slotFor returns the slot of g. A new glyph takes a free slot, or that of a glyph that is not wanted.
func (r *renderer) slotFor(ctx context.Context, g lcd.Glyph, wanted []lcd.Glyph) (int, error) {
	if slot := slices.Index(r.glyphs, g); slot >= 0 {
		return slot, nil
	}
	slot := len(r.glyphs)
	if slot < r.to.Features().Glyphs {
		r.glyphs = append(r.glyphs, g)
	} else {
		slot = slices.IndexFunc(r.glyphs, func(old lcd.Glyph) bool { return !slices.Contains(wanted, old) })
		r.glyphs[slot] = g
	}
	// The slot stays assigned after an error, because the driver sends the glyph with its next drawing.
	return slot, r.to.DefineGlyph(ctx, firstGlyphRune+rune(slot), g)
}

func (r *renderer) cursor(c lcd.Cursor) lcd.Cursor {
	p, visible := r.view.locate(c.Row, c.Col)
	if visible && c.Style != lcd.CursorNone && p.row < r.view.to.rows {
		for _, style := range []lcd.CursorStyle{c.Style, lcd.CursorBlock, lcd.CursorBoth, lcd.CursorUnderline} {
			if slices.Contains(r.to.Features().Cursors, style) {
				return lcd.Cursor{Row: p.row, Col: p.col, Style: style}
			}
		}
	}
	return lcd.Cursor{Style: lcd.CursorNone}
}

// blink blanks s during the dark half of a blinking display's period. It returns the time to the next change, or 0
// if the display does not blink.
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

// entryPosition returns where to put the cursor of a real panel that sends whole entries. The panel sends
// everything from the cursor to the end of the row (QTERM-IV 4.3.3), so only blanks may follow the cursor. If every
// row is full, entryPosition blanks the last cell of grid.
func entryPosition(grid [][]rune, wanted lcd.Cursor) (row, col int) {
	textEnd := func(row int) int { return len([]rune(strings.TrimRight(string(grid[row]), " "))) }
	if wanted.Style != lcd.CursorNone && textEnd(wanted.Row) <= wanted.Col {
		return wanted.Row, wanted.Col
	}
	for r := range grid {
		if textEnd(r) <= textEnd(row) {
			row = r
		}
	}
	col = min(textEnd(row), len(grid[row])-1)
	grid[row][col] = ' '
	return row, col
}
