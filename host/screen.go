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
		if s.shown[i] = unknown; c == foreign {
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
func (s *screen) update(b *batch, f family, t traits) {
	writable := len(s.want)
	if t.lastCellScrolls {
		writable--
		s.want[writable] = blank
	}
	if s.need != needNothing {
		s.setUp(b, f)
	}
	for slot := range s.glyphs {
		if g := &s.glyphs[slot]; !g.sent {
			f.defineGlyph(b, slot, g.dots)
			g.sent, s.at = true, nowhere
		}
	}
	if s.need == needClearing || s.clearingIsShorter() {
		f.clear(b)
		for i, c := range s.want {
			if s.shown[i] = blank; c == foreign {
				s.want[i] = blank
			}
		}
		s.at = 0
	}
	for i := range writable {
		if s.want[i] != s.shown[i] {
			s.write(b, f, i)
		}
	}
	if s.cursor.Style != lcd.CursorNone || t.pinsCursor && s.cursorSet {
		s.moveTo(b, f, s.cursor.Row*s.cols+s.cursor.Col)
	}
	if s.cursor.Style != s.shownStyle {
		f.setCursorStyle(b, s.cursor.Style)
	}
	s.shownStyle, s.need = s.cursor.Style, needNothing
}

func (s *screen) setUp(b *batch, f family) {
	f.setUp(b)
	for _, kept := range s.kept {
		b.steps = append(b.steps, kept.steps...)
	}
	for slot := range s.glyphs {
		s.glyphs[slot].sent = false
	}
	s.shownStyle = ""
	s.forget()
}

func (s *screen) clearingIsShorter() bool {
	isText := func(c cell) bool { return c != blank }
	return !slices.ContainsFunc(s.want, isText) && slices.ContainsFunc(s.shown, isText)
}

func (s *screen) write(b *batch, f family, i int) {
	// Writing a cell or two again is shorter than moving past them.
	const longestGap = 2
	if s.at >= 0 && s.at < i && i-s.at <= longestGap && s.at/s.cols == i/s.cols && !slices.ContainsFunc(s.want[s.at:i], mayNeedSet) {
		for ; s.at < i; s.at++ {
			f.put(b, s.want[s.at])
		}
	}
	s.moveTo(b, f, i)
	f.put(b, s.want[i])
	s.shown[i] = s.want[i]
	// Panels differ in where the cursor goes after a row's last cell.
	if s.at++; s.at%s.cols == 0 {
		s.at = nowhere
	}
}

// mayNeedSet reports whether c may cost a change of character set.
func mayNeedSet(c cell) bool {
	return c < ' ' || c > 'z' || strings.ContainsRune("#$@[\\]^`", rune(c))
}

func (s *screen) moveTo(b *batch, f family, i int) {
	if s.at != i {
		f.moveTo(b, i/s.cols, i%s.cols)
		s.at = i
	}
}
