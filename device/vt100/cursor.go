package vt100

import (
	"cmp"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// farEdge is the least row or column that a host names only to reach the edge of any screen.
const farEdge = 99

// isFarEdge takes a row and a column that count from 0.
func isFarEdge(row, col int) bool { return max(row, col)+1 >= farEdge }

// savedCursor is what DECSC saves.
type savedCursor struct {
	row, col int
	origin   bool
	pen      pen
}

// addressable returns the first and the last row that the cursor can be placed in (DECOM).
func (t *terminal) addressable() (first, last int) {
	if t.origin {
		return t.Top, t.Bottom
	}
	return 0, t.Screen.Rows - 1
}

// row returns the cursor's row as the host counts it, but from 0.
func (t *terminal) row() int {
	first, _ := t.addressable()
	return max(t.Screen.Cursor.Row-first, 0)
}

func (t *terminal) home() {
	first, _ := t.addressable()
	t.MoveTo(first, 0)
}

func (t *terminal) moveTo(c *wire.Token) { t.place(c, c.Int(0), c.Int(1)) }

// place moves the cursor to a row and column as the host counts them, but from 0.
func (t *terminal) place(c *wire.Token, row, col int) {
	s := t.Screen
	if (row >= s.Rows || col >= s.Cols) && !isFarEdge(row, col) {
		t.warnOfSize(c, "the cursor stops at the edge", row+1, col+1)
	}
	first, last := t.addressable()
	t.MoveTo(min(first+row, last), min(col, s.Cols-1))
}

func (t *terminal) warnOfSize(c *wire.Token, outcome string, row, col int) {
	t.Board.Warn(device.OutOfRange,
		"%s: row %d, column %d is off a display of %d rows by %d columns, so %s; check the setting %s",
		c.Command.Name, row, col, t.Screen.Rows, t.Screen.Cols, outcome, settingSize)
}

// up stops at the top margin, unless the cursor is above it already (CUU).
func (t *terminal) up(count int) {
	at, limit := t.Screen.Cursor, 0
	if at.Row >= t.Top {
		limit = t.Top
	}
	t.MoveTo(max(at.Row-count, limit), at.Col)
}

// down stops at the bottom margin, unless the cursor is below it already (CUD).
func (t *terminal) down(count int) {
	at, limit := t.Screen.Cursor, t.Screen.Rows-1
	if at.Row <= t.Bottom {
		limit = t.Bottom
	}
	t.MoveTo(min(at.Row+count, limit), at.Col)
}

func (t *terminal) lineFeed(c *wire.Token) {
	if t.newLine {
		display.CarriageReturn(t.Display, c)
	}
	display.LineFeed(t.Display, c)
}

func (t *terminal) reverseIndex() {
	if t.Screen.Cursor.Row == t.Top {
		lcd.ShiftRight(t.RowsFrom(t.Top), t.Screen.Cols)
	}
	t.up(1)
}

// tab leaves a pending wrap alone, since the cursor cannot move then.
func (t *terminal) tab() {
	s := t.Screen
	for s.Cursor.Col < s.Cols-1 {
		s.Cursor.Col++
		if t.tabs[s.Cursor.Col] {
			return
		}
	}
}

func (t *terminal) setMargins(c *wire.Token) {
	rows := t.Screen.Rows
	top, bottom := c.Int(0), cmp.Or(c.Int(1), rows)
	if bottom > rows && bottom < farEdge {
		t.warnOfSize(c, "the last row is taken", bottom, 1)
	}
	bottom = min(bottom, rows)
	if top > bottom || top == bottom && rows > 1 {
		t.Board.Warn(device.OutOfRange, "%s: row %d is not above row %d; ignored", c.Command.Name, top, bottom)
		return
	}
	t.Top, t.Bottom = top-1, bottom-1
	t.home()
}

func (t *terminal) saveCursor() {
	t.saved = savedCursor{row: t.Screen.Cursor.Row, col: t.Screen.Cursor.Col, origin: t.origin, pen: t.pen}
}

func (t *terminal) restoreCursor() {
	t.origin, t.pen = t.saved.origin, t.saved.pen
	first, last := t.addressable()
	t.MoveTo(min(max(t.saved.row, first), last), t.saved.col)
}
