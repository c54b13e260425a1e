package lcd

import (
	"iter"
	"maps"
)

// Cell is one character position.
type Cell struct {
	Rune    rune // what it shows, unless User is set
	Code    byte // the byte that put it there
	User    bool // the cell shows the screen's user glyph for Code
	Reverse bool
	Mark    byte // '.', ',' or ';' lit beside the character, or 0; see also [Cell.Blinks] and [Screen.MarkStale]
}

// Blank is an empty cell.
var Blank = Cell{Rune: ' ', Code: ' '}

// Face maps each code to the cell that it puts on the screen. It is a character set in the form
// that is fastest to copy from.
type Face [256]Cell

// Load makes every code show its character in set.
func (f *Face) Load(set *Charset) {
	for code, r := range set {
		f[code] = Cell{Rune: r, Code: byte(code)}
	}
}

// fill sets cells to the cells for text. The loop is unrolled, because a busy panel spends most of
// its time here.
func (f *Face) fill(cells []Cell, text []byte) {
	const block = 8
	if len(text) < block {
		for i, code := range text {
			cells[i] = f[code]
		}
		return
	}
	// The last block overlaps the one before it, so that no second loop is needed for the remainder.
	for i := 0; i < len(text); i += block {
		from := min(i, len(text)-block)
		t, c := (*[block]byte)(text[from:]), (*[block]Cell)(cells[from:])
		c[0] = f[t[0]]
		c[1] = f[t[1]]
		c[2] = f[t[2]]
		c[3] = f[t[3]]
		c[4] = f[t[4]]
		c[5] = f[t[5]]
		c[6] = f[t[6]]
		c[7] = f[t[7]]
	}
}

// CursorStyle is how the cursor looks. A block blinks.
type CursorStyle string

// The cursor styles.
const (
	CursorNone      CursorStyle = "none"
	CursorUnderline CursorStyle = "underline"
	CursorBlock     CursorStyle = "block"
	CursorBoth      CursorStyle = "both"
)

// Cursor is the cursor's position, counted from 0, and its style.
type Cursor struct {
	Row   int         `json:"row"`
	Col   int         `json:"col"`
	Style CursorStyle `json:"style"`
}

// Screen is a display's memory. Panels differ in how they wrap and scroll, so that is left to the
// caller, which must keep the cursor on the screen.
type Screen struct {
	Rows, Cols int
	Cursor     Cursor
	// Cells holds the rows one after the other.
	Cells []Cell

	user map[byte]Glyph
}

// NewScreen returns a blank screen with no visible cursor.
func NewScreen(rows, cols int) *Screen {
	s := &Screen{Rows: rows, Cols: cols, Cursor: Cursor{Style: CursorNone}, Cells: make([]Cell, rows*cols)}
	s.Clear()
	return s
}

// Row returns the cells of one row.
func (s *Screen) Row(row int) []Cell { return s.Cells[row*s.Cols : (row+1)*s.Cols] }

// Index returns the cursor's index in Cells.
func (s *Screen) Index() int { return s.Cursor.Row*s.Cols + s.Cursor.Col }

// MoveTo places the cursor.
func (s *Screen) MoveTo(row, col int) { s.Cursor.Row, s.Cursor.Col = row, col }

// Step moves the cursor by n cells in reading order. It wraps from the last cell to the first, and
// from the first to the last.
func (s *Screen) Step(n int) {
	size := len(s.Cells)
	i := ((s.Index()+n)%size + size) % size
	s.MoveTo(i/s.Cols, i%s.Cols)
}

// Write puts as much of text as fits in the cursor's row, and returns the rest.
// If it fills the row's last cell, full is true and the cursor stays there.
func (s *Screen) Write(text []byte, face *Face) (rest []byte, full bool) {
	room := s.Cols - s.Cursor.Col
	n := min(room, len(text))
	face.fill(s.Cells[s.Index():], text[:n])
	s.Cursor.Col += min(n, room-1)
	return text[n:], n == room
}

// SetRow shows text that the panel itself produces, such as a menu, on a row. It cuts or pads the
// text, and does not move the cursor.
func (s *Screen) SetRow(row int, text string) {
	cells := s.Row(row)
	Erase(cells)
	for i, r := range []rune(text) {
		if i < len(cells) {
			cells[i] = Cell{Rune: r, Code: byte(r)}
		}
	}
}

// Clear blanks the screen and moves the cursor home.
func (s *Screen) Clear() {
	Erase(s.Cells)
	s.MoveTo(0, 0)
}

// ScrollUp moves all rows up and blanks the last. The cursor stays.
func (s *Screen) ScrollUp() { ShiftLeft(s.Cells, s.Cols) }

// ScrollDown moves all rows down and blanks the first. The cursor stays.
func (s *Screen) ScrollDown() { ShiftRight(s.Cells, s.Cols) }

// Define sets the user glyph for code. As on an HD44780, the cells that already show that code
// change too.
func (s *Screen) Define(code byte, g Glyph) {
	if s.user == nil {
		s.user = map[byte]Glyph{}
	}
	for y := range g {
		g[y] &= RowMask
	}
	s.user[code] = g
}

// UserGlyph returns the user glyph for code, which is blank until defined.
func (s *Screen) UserGlyph(code byte) Glyph { return s.user[code] }

// UserGlyphs yields the user glyphs that have been defined, by their codes.
func (s *Screen) UserGlyphs() iter.Seq2[byte, Glyph] { return maps.All(s.user) }

// Erase blanks cells.
func Erase(cells []Cell) {
	for i := range cells {
		cells[i] = Blank
	}
}

// ShiftLeft moves cells n places toward the start and blanks the end.
func ShiftLeft(cells []Cell, n int) {
	Erase(cells[copy(cells, cells[min(n, len(cells)):]):])
}

// ShiftRight moves cells n places toward the end and blanks the start.
func ShiftRight(cells []Cell, n int) {
	n = min(n, len(cells))
	copy(cells[n:], cells)
	Erase(cells[:n])
}
