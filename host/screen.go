package host

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// cell is a character, or one of the values below.
type cell rune

const (
	blank cell = ' '
	// unknown marks a cell of screen.shown whose content the driver does not know.
	unknown cell = -1
	// panelDrawn marks a cell that the panel draws itself, such as a clock. The driver does not write it.
	panelDrawn cell = -2
	// firstGlyph is the user glyph in slot 0. Slot n is firstGlyph-n.
	firstGlyph cell = -3
)

func (c cell) glyphSlot() (slot int, ok bool) { return int(firstGlyph - c), c <= firstGlyph }

const unknownPosition = -1

// redrawLevel says what the next drawing must send besides the changed cells.
type redrawLevel int

const (
	redrawChanges  redrawLevel = iota
	redrawAll                  // the set-up commands, the settings, the glyphs and every cell
	clearAndRedraw             // the same, and clear the screen first
)

// screen holds what the panel should show (want) and what it is known to show (shown).
type screen struct {
	cols        int
	want, shown []cell
	drawn       bool // the program has drawn, so there is something to restore
	redraw      redrawLevel

	cursor     lcd.Cursor
	cursorSet  bool
	position   int // the index of the cell under the panel's cursor, or unknownPosition
	shownStyle lcd.CursorStyle

	glyphs   []glyph
	settings []setting
}

type glyph struct {
	rune rune
	dots lcd.Glyph
	sent bool
}

// setting is a command that must be sent again after the panel restarts.
type setting struct {
	name  string
	steps []step
}

func newScreen(rows, cols int) screen {
	return screen{
		cols: cols, want: slices.Repeat([]cell{blank}, rows*cols), shown: make([]cell, rows*cols),
		redraw: clearAndRedraw, cursor: lcd.Cursor{Style: lcd.CursorNone},
	}
}

func fill(cells []cell, c cell) {
	for i := range cells {
		cells[i] = c
	}
}

// invalidate marks the panel's cells and cursor as unknown, so that the next drawing writes them all.
func (s *screen) invalidate() {
	for i, c := range s.want {
		s.shown[i] = unknown
		if c == panelDrawn {
			s.shown[i] = panelDrawn
		}
	}
	s.position = unknownPosition
}

// leaveToPanel marks a range of cells as drawn by the panel, until the program writes them.
func (s *screen) leaveToPanel(from, to int) {
	fill(s.want[from:to], panelDrawn)
	fill(s.shown[from:to], panelDrawn)
	s.position = unknownPosition
}

func (s *screen) slotOf(r rune) int {
	return slices.IndexFunc(s.glyphs, func(g glyph) bool { return g.rune == r })
}

// update appends to b the commands that make the panel show the wanted screen, and records it as shown.
func (s *screen) update(b *batch, d *driver) {
	writable := len(s.want)
	if d.drive.LastCellScrolls {
		writable--
		s.want[writable] = blank
	}
	if s.redraw != redrawChanges {
		s.setUp(b, d)
	}
	for slot := range s.glyphs {
		if g := &s.glyphs[slot]; !g.sent {
			b.call(d.drive.DefineGlyph(slot, g.dots))
			g.sent, s.position = true, unknownPosition
		}
	}
	if d.drive.MoveTo == nil && d.drive.WriteAt == nil {
		s.writeFromHome(b, d)
	} else {
		s.writeChanges(b, d, writable)
	}
	if d.drive.MoveTo != nil && (s.cursor.Style != lcd.CursorNone || d.pinsCursor && s.cursorSet) {
		s.moveTo(b, d, s.cursor.Row*s.cols+s.cursor.Col)
	}
	if s.cursor.Style != s.shownStyle && d.drive.SetCursor != nil {
		b.call(d.drive.SetCursor(s.cursor.Style))
	}
	s.shownStyle, s.redraw = s.cursor.Style, redrawChanges
}

func (s *screen) setUp(b *batch, d *driver) {
	d.setUp(b)
	for _, setting := range s.settings {
		b.steps = append(b.steps, setting.steps...)
	}
	for slot := range s.glyphs {
		s.glyphs[slot].sent = false
	}
	s.shownStyle = ""
	s.invalidate()
}

func (s *screen) clear(b *batch, d *driver) {
	b.call(d.drive.Clear)
	for i, c := range s.want {
		if c == panelDrawn {
			s.want[i] = blank
		}
	}
	fill(s.shown, blank)
	if !d.drive.ClearKeepsCursor {
		s.position = 0
	}
}

func (s *screen) clearingIsShorter() bool {
	isText := func(c cell) bool { return c != blank }
	return !slices.ContainsFunc(s.want, isText) && slices.ContainsFunc(s.shown, isText)
}

// writeFromHome is for a panel that cannot place its cursor. Its text must wrap at the end of a row.
func (s *screen) writeFromHome(b *batch, d *driver) {
	if slices.Equal(s.want, s.shown) {
		return
	}
	s.clear(b, d)
	end := len(s.want)
	for end > 0 && s.want[end-1] == blank {
		end--
	}
	for _, c := range s.want[:end] {
		d.put(b, c)
	}
	copy(s.shown, s.want)
}

// writeChanges writes the cells before limit that differ. Without a command to clear
// the screen, it writes blanks like any other character.
func (s *screen) writeChanges(b *batch, d *driver, limit int) {
	if d.drive.Clear.Command != nil && (s.redraw == clearAndRedraw || s.clearingIsShorter()) {
		s.clear(b, d)
	}
	for i := range limit {
		if s.want[i] != s.shown[i] {
			s.writeRun(b, d, i, limit)
		}
	}
}

// writeRun writes the changed cell at start, together with nearby changed cells in the same row.
func (s *screen) writeRun(b *batch, d *driver, start, limit int) {
	end := start + 1
	for i := end; i < limit && i%s.cols != 0 && s.worthRewriting(end, i); i++ {
		if s.want[i] != s.shown[i] {
			end = i + 1
		}
	}
	if d.drive.WholeRows {
		start -= start % s.cols
		end = start + s.cols
	}
	copy(s.shown[start:end], s.want[start:end])
	if d.drive.WriteAt != nil {
		var text []byte
		for _, c := range s.want[start:end] {
			if c.hasPoint() {
				text = append(text, d.codeOf(c-pointed), device.DecimalPoint)
			} else {
				text = append(text, d.codeOf(c))
			}
		}
		b.call(d.drive.WriteAt(start/s.cols, start%s.cols, text))
		s.position = unknownPosition
		return
	}
	earlierInRow := s.position != unknownPosition && s.position < start && s.position/s.cols == start/s.cols
	if earlierInRow && s.worthRewriting(s.position, start) {
		start = s.position
	}
	s.moveTo(b, d, start)
	for _, c := range s.want[start:end] {
		d.put(b, c)
	}
	s.position = end
	if end%s.cols == 0 { // panels differ in where the cursor goes after a row's last cell
		s.position = unknownPosition
	}
}

// worthRewriting reports whether writing some unchanged cells again is shorter than moving past them.
func (s *screen) worthRewriting(from, to int) bool {
	const longestGap = 2
	return to-from <= longestGap && !slices.ContainsFunc(s.want[from:to], mayChangeCharset)
}

// mayChangeCharset reports whether writing c may need a command that switches the character set.
func mayChangeCharset(c cell) bool {
	return c < ' ' || c > 'z' || strings.ContainsRune("#$@[\\]^`", rune(c))
}

func (s *screen) moveTo(b *batch, d *driver, i int) {
	if s.position != i {
		b.call(d.drive.MoveTo(i/s.cols, i%s.cols))
		s.position = i
	}
}
