package host

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// cell is a character, or one of the values below.
type cell rune

const (
	blank cell = ' '
	// unknown is shown where the driver cannot tell what the panel has.
	unknown cell = -1
	// foreign is both wanted and shown where the panel draws by itself.
	foreign cell = -2
	// firstGlyph, less its slot, is a user glyph.
	firstGlyph cell = -3
)

func (c cell) glyphSlot() (slot int, ok bool) { return int(firstGlyph - c), c <= firstGlyph }

const nowhere = -1

// need is how much must be sent beyond the cells that differ.
type need int

const (
	needNothing need = iota
	needModes        // and every cell
	needClearing
)

// screen is what the panel should show, and what it is known to show.
type screen struct {
	cols        int
	want, shown []cell
	drawn       bool // the program has drawn, so there is something to restore
	need        need

	cursor     lcd.Cursor
	cursorSet  bool
	at         int // the panel's cursor, or nowhere
	shownStyle lcd.CursorStyle

	glyphs []glyph
	kept   []setting
}

type glyph struct {
	rune rune
	dots lcd.Glyph
	sent bool
}

// setting is a command whose effect a restart loses.
type setting struct {
	name  string
	steps []step
}

func newScreen(rows, cols int) screen {
	return screen{
		cols: cols, want: slices.Repeat([]cell{blank}, rows*cols), shown: make([]cell, rows*cols),
		need: needClearing, cursor: lcd.Cursor{Style: lcd.CursorNone},
	}
}

func fill(cells []cell, c cell) {
	for i := range cells {
		cells[i] = c
	}
}

// forget is for when anything may be on the screen.
func (s *screen) forget() {
	for i, c := range s.want {
		s.shown[i] = unknown
		if c == foreign {
			s.shown[i] = foreign
		}
	}
	s.at = nowhere
}

// cede leaves cells to the panel until the program writes them.
func (s *screen) cede(from, to int) {
	fill(s.want[from:to], foreign)
	fill(s.shown[from:to], foreign)
	s.at = nowhere
}

func (s *screen) slotOf(r rune) int {
	return slices.IndexFunc(s.glyphs, func(g glyph) bool { return g.rune == r })
}

// update adds to b all that makes the panel show what is wanted, and counts it as shown.
func (s *screen) update(b *batch, d *driver) {
	writable := len(s.want)
	if d.drive.LastCellScrolls {
		writable--
		s.want[writable] = blank
	}
	if s.need != needNothing {
		s.setUp(b, d)
	}
	for slot := range s.glyphs {
		if g := &s.glyphs[slot]; !g.sent {
			b.call(d.drive.DefineGlyph(slot, g.dots))
			g.sent, s.at = true, nowhere
		}
	}
	if s.need == needClearing || s.clearingIsShorter() {
		s.clear(b, d)
	}
	for i := range writable {
		if s.want[i] != s.shown[i] {
			s.writeRun(b, d, i, writable)
		}
	}
	if s.cursor.Style != lcd.CursorNone || d.pinsCursor && s.cursorSet {
		s.moveTo(b, d, s.cursor.Row*s.cols+s.cursor.Col)
	}
	if s.cursor.Style != s.shownStyle && d.drive.SetCursor != nil {
		b.call(d.drive.SetCursor(s.cursor.Style))
	}
	s.shownStyle, s.need = s.cursor.Style, needNothing
}

func (s *screen) setUp(b *batch, d *driver) {
	d.setUp(b)
	for _, kept := range s.kept {
		b.steps = append(b.steps, kept.steps...)
	}
	for slot := range s.glyphs {
		s.glyphs[slot].sent = false
	}
	s.shownStyle = ""
	s.forget()
}

func (s *screen) clear(b *batch, d *driver) {
	b.call(d.drive.Clear)
	for i, c := range s.want {
		if c == foreign {
			s.want[i] = blank
		}
	}
	fill(s.shown, blank)
	s.at = 0
}

func (s *screen) clearingIsShorter() bool {
	isText := func(c cell) bool { return c != blank }
	return !slices.ContainsFunc(s.want, isText) && slices.ContainsFunc(s.shown, isText)
}

// writeRun writes the changed cell at start, and those that follow closely in its row.
func (s *screen) writeRun(b *batch, d *driver, start, limit int) {
	end := start + 1
	for i := end; i < limit && i%s.cols != 0 && s.worthRewriting(end, i); i++ {
		if s.want[i] != s.shown[i] {
			end = i + 1
		}
	}
	copy(s.shown[start:end], s.want[start:end])
	if d.drive.WriteAt != nil {
		var text []byte
		for _, c := range s.want[start:end] {
			text = append(text, d.codeOf(c))
		}
		b.call(d.drive.WriteAt(start/s.cols, start%s.cols, text))
		s.at = nowhere
		return
	}
	if s.at != nowhere && s.at < start && s.at/s.cols == start/s.cols && s.worthRewriting(s.at, start) {
		start = s.at
	}
	s.moveTo(b, d, start)
	for _, c := range s.want[start:end] {
		d.put(b, c)
	}
	s.at = end
	if end%s.cols == 0 { // panels differ in where the cursor goes after a row's last cell
		s.at = nowhere
	}
}

// worthRewriting reports whether writing some unchanged cells again is shorter than moving past them.
func (s *screen) worthRewriting(from, to int) bool {
	const longestGap = 2
	return to-from <= longestGap && !slices.ContainsFunc(s.want[from:to], mayNeedSet)
}

// mayNeedSet reports whether c may cost a change of character set.
func mayNeedSet(c cell) bool {
	return c < ' ' || c > 'z' || strings.ContainsRune("#$@[\\]^`", rune(c))
}

func (s *screen) moveTo(b *batch, d *driver, i int) {
	if s.at != i {
		b.call(d.drive.MoveTo(i/s.cols, i%s.cols))
		s.at = i
	}
}
