package bridge

import (
	"strings"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// entryPlace returns the row and column at which a real panel that sends whole entries
// should take the next. It sends all from there to the row's end (QTERM-IV 4.3.3), so
// any text that stood there would cross as keys. On a full screen, the last cell is blanked.
func entryPlace(grid [][]rune, wanted lcd.Cursor) (row, col int) {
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
