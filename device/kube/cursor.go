package kube

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const upperRow, lowerRow = 0, 1

// writeMode decides what happens at an edge (3.1.1, US MD1 to US MD3).
type writeMode uint8

const (
	overwrite writeMode = iota
	vertical
	horizontal
)

func selectMode(mode writeMode) action {
	return func(f *firmware, _ *wire.Token) { f.mode = mode }
}

// moveTo moves the cursor. A move to the lower row hides the clock. Only the fast path in
// write moves the cursor without it, and that stays within a row.
func (f *firmware) moveTo(row, col int) {
	f.screen.MoveTo(row, col)
	f.afterText = false
	if row == lowerRow {
		f.hideClock()
	}
}

func (f *firmware) left()  { f.changeColumn(-1) }
func (f *firmware) right() { f.changeColumn(1) }

// changeColumn moves the cursor by step, which is 1 or -1. At the edge of its area it scrolls
// the row or changes rows, depending on the mode.
func (f *firmware) changeColumn(step int) {
	a, at := f.area(), f.screen.Cursor
	shift, wrap, opposite := lcd.ShiftLeft, f.rowDown, a.left
	if step < 0 {
		shift, wrap, opposite = lcd.ShiftRight, f.rowUp, a.right
	}
	switch {
	case a.holds(at.Row, at.Col+step):
		f.moveTo(at.Row, at.Col+step)
	case f.mode == horizontal:
		shift(f.cells(a, at.Row), 1)
		f.afterText = false
	default:
		wrap(a, opposite)
	}
}

func (f *firmware) up()   { f.rowUp(f.area(), f.screen.Cursor.Col) }
func (f *firmware) down() { f.rowDown(f.area(), f.screen.Cursor.Col) }

func (f *firmware) rowUp(a area, col int)   { f.changeRow(a, a.top, a.bottom, col) }
func (f *firmware) rowDown(a area, col int) { f.changeRow(a, a.bottom, a.top, col) }

// changeRow moves the cursor one row toward the row edge. If it is already there, it wraps to
// the row opposite, scrolls or stays, depending on the mode. There are at most two rows, so
// one step always reaches edge.
func (f *firmware) changeRow(a area, edge, opposite, col int) {
	switch {
	case f.screen.Cursor.Row != edge:
		f.moveTo(edge, col)
	case f.mode == overwrite:
		f.moveTo(opposite, col)
	case f.mode == vertical:
		copy(f.cells(a, opposite), f.cells(a, edge))
		lcd.Erase(f.cells(a, edge))
		f.moveTo(edge, col)
		if opposite == lowerRow {
			f.hideClock()
		}
	}
}

func (f *firmware) home() {
	a := f.commandArea()
	f.moveTo(a.top, a.left)
}

func (f *firmware) bottom() {
	a := f.commandArea()
	f.moveTo(a.bottom, a.right)
}

func (f *firmware) rowStart() { f.moveTo(f.screen.Cursor.Row, f.commandArea().left) }
func (f *firmware) rowEnd()   { f.moveTo(f.screen.Cursor.Row, f.commandArea().right) }

func (f *firmware) position(t *wire.Token) {
	col, row, decimal := kubecmd.Position(t)
	if decimal && !f.tolerates("a position in ASCII digits") {
		return
	}
	if !wholeScreen.holds(row-1, col-1) {
		f.board.Warn(device.OutOfRange, "%s: column %d of row %d is off the screen; ignored", t.Name(), col, row)
		return
	}
	f.moveTo(row-1, col-1)
}

func (f *firmware) showCursor(t *wire.Token) {
	f.screen.Cursor.Style = lcd.CursorNone
	if kubecmd.IsOn(t.Args[0]) {
		f.screen.Cursor.Style = lcd.CursorUnderline
	}
}
