package display

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Edge says what a move does at the edge of the screen. No move scrolls.
type Edge uint8

// The behaviours at an edge.
const (
	Stop         Edge = iota // the cursor stays there
	OtherSide                // it comes in at the other end of its row or column
	ReadingOrder             // it goes on to the next row, and from the last cell to the first
)

// Move moves the cursor down and to the right, or the other way for a negative number.
func Move(rows, cols int, edge Edge) Op {
	return func(d *Display, _ *wire.Token) { d.move(rows, cols, edge) }
}

// MoveBy is [Move], repeated as often as the command's first parameter says.
func MoveBy(rows, cols int, edge Edge) Op {
	return func(d *Display, t *wire.Token) { d.move(rows*t.Int(0), cols*t.Int(0), edge) }
}

func (d *Display) move(rows, cols int, edge Edge) {
	s := d.Screen
	row, col := s.Cursor.Row+rows, s.Cursor.Col+cols
	switch edge {
	case Stop:
		d.MoveTo(min(max(row, 0), s.Rows-1), min(max(col, 0), s.Cols-1))
	case OtherSide:
		d.MoveTo(modulo(row, s.Rows), modulo(col, s.Cols))
	case ReadingOrder:
		i := modulo(row*s.Cols+col, len(s.Cells))
		d.MoveTo(i/s.Cols, i%s.Cols)
	}
}

// modulo is never negative, unlike the % operator.
func modulo(i, n int) int { return (i%n + n) % n }

// MoveToRowCol places the cursor by two parameters, the row first. They count from
// origin. A place off the screen is ignored, with a warning.
func MoveToRowCol(origin int) Op {
	return func(d *Display, t *wire.Token) { d.place(t, t.Int(0), t.Int(1), origin) }
}

// MoveToColRow is [MoveToRowCol] for a command that has the column first.
func MoveToColRow(origin int) Op {
	return func(d *Display, t *wire.Token) { d.place(t, t.Int(1), t.Int(0), origin) }
}

func (d *Display) place(t *wire.Token, row, col, origin int) {
	s := d.Screen
	if row < origin || row-origin >= s.Rows || col < origin || col-origin >= s.Cols {
		d.Board.Warn(device.OutOfRange, "%s: row %d, column %d is off a display of %d rows by %d columns; ignored",
			t.Command.Name, row, col, s.Rows, s.Cols)
		return
	}
	d.MoveTo(row-origin, col-origin)
}

// Home moves the cursor to the top left.
func Home(d *Display, _ *wire.Token) { d.MoveTo(0, 0) }

// CarriageReturn moves the cursor to the start of its row.
func CarriageReturn(d *Display, _ *wire.Token) { d.MoveTo(d.Screen.Cursor.Row, 0) }

// LineFeed moves the cursor down. See [Display.Scrolls] for the last row.
func LineFeed(d *Display, _ *wire.Token) { d.lineFeed() }

// NewLine is a carriage return and a line feed.
func NewLine(d *Display, _ *wire.Token) { d.newLine() }

// SetCursor selects how the cursor looks.
func SetCursor(style lcd.CursorStyle) Op {
	return func(d *Display, _ *wire.Token) { d.Screen.Cursor.Style = style }
}

// SetWrap sets [Display.Wrap].
func SetWrap(wrap Wrap) Op {
	return func(d *Display, _ *wire.Token) { d.Wrap, d.WrapPending = wrap, false }
}

// SetScrolling sets [Display.Scrolls].
func SetScrolling(on bool) Op {
	return func(d *Display, _ *wire.Token) { d.Scrolls = on }
}
