package bridge

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/lcd"
)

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
