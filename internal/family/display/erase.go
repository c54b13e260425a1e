package display

import (
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Clear blanks the screen and moves the cursor home.
func Clear(d *Display, _ *wire.Token) {
	lcd.Erase(d.Screen.Cells)
	d.MoveTo(0, 0)
}

// EraseScreen blanks the screen. Like the other erasing operations, it leaves the cursor alone.
func EraseScreen(d *Display, _ *wire.Token) { lcd.Erase(d.Screen.Cells) }

// EraseToScreenEnd blanks all from the cursor on.
func EraseToScreenEnd(d *Display, _ *wire.Token) { lcd.Erase(d.Screen.Cells[d.Screen.Index():]) }

// EraseToRowEnd blanks the cursor's row from the cursor on.
func EraseToRowEnd(d *Display, _ *wire.Token) { lcd.Erase(d.RestOfRow()) }

// EraseFromScreenStart blanks all up to and including the cursor.
func EraseFromScreenStart(d *Display, _ *wire.Token) { lcd.Erase(d.Screen.Cells[:d.Screen.Index()+1]) }

// EraseFromRowStart blanks the cursor's row up to and including the cursor.
func EraseFromRowStart(d *Display, _ *wire.Token) {
	lcd.Erase(d.Screen.Row(d.Screen.Cursor.Row)[:d.Screen.Cursor.Col+1])
}

// EraseRow blanks the cursor's row.
func EraseRow(d *Display, _ *wire.Token) { lcd.Erase(d.Screen.Row(d.Screen.Cursor.Row)) }

// EraseCell blanks the cell under the cursor.
func EraseCell(d *Display, _ *wire.Token) { lcd.Erase(d.RestOfRow()[:1]) }

// Delete removes the character under the cursor, and closes the gap in its row.
func Delete(d *Display, _ *wire.Token) { lcd.ShiftLeft(d.RestOfRow(), 1) }

// AfterStepLeft moves the cursor left and then does op, as a backspace does. In the
// first column it does nothing.
func AfterStepLeft(op Op) Op {
	return func(d *Display, t *wire.Token) {
		if d.Screen.Cursor.Col > 0 {
			d.move(0, -1, Stop)
			op(d, t)
		}
	}
}

// RestOfRow returns the cells of the cursor's row, from the cursor on.
func (d *Display) RestOfRow() []lcd.Cell {
	return d.Screen.Row(d.Screen.Cursor.Row)[d.Screen.Cursor.Col:]
}
