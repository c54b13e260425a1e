package kube

import (
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// write shows text. Without windows it writes whole runs at once, which is faster than put.
func (f *firmware) write(text []byte) {
	if f.windowed { // any character may take the cursor into a window
		for _, code := range text {
			f.put(f.face[code])
		}
		return
	}
	for len(text) > 0 && !f.scrollsRow(wholeScreen) {
		var full bool
		text, full = f.screen.Write(text, &f.face)
		f.afterText = !full
		if full {
			f.reachEdge(wholeScreen)
		}
	}
	if len(text) > 0 {
		row := f.screen.Row(f.screen.Cursor.Row)
		n := min(len(text), len(row))
		lcd.ShiftLeft(row, n)
		f.fill(row[len(row)-n:], text[len(text)-n:])
	}
}

// put writes one cell.
func (f *firmware) put(cell lcd.Cell) {
	a, at := f.area(), f.screen.Cursor
	if f.scrollsRow(a) {
		lcd.ShiftLeft(f.cells(a, at.Row), 1)
	}
	f.screen.Cells[f.screen.Index()] = cell
	if at.Col < a.right {
		f.moveTo(at.Row, at.Col+1)
		f.afterText = true
	} else {
		f.afterText = false
		f.reachEdge(a)
	}
}

// scrollsRow reports whether the next character moves its row left (3.1.1, US MD3).
// Text that runs up to the right end is assumed to fill that cell first.
func (f *firmware) scrollsRow(a area) bool {
	return f.mode == horizontal && f.screen.Cursor.Col == a.right && !f.afterText
}

// reachEdge is called after a character has been written in the last column. The cursor wraps
// at once, not at the next character.
func (f *firmware) reachEdge(a area) {
	if f.mode != horizontal {
		f.rowDown(a, a.left)
	}
}

// fill shows text, which must fit, and blanks the remaining cells.
func (f *firmware) fill(cells []lcd.Cell, text []byte) {
	for i, code := range text {
		cells[i] = f.face[code]
	}
	lcd.Erase(cells[len(text):])
}

func writeMarked(mark byte) action {
	return func(f *firmware, t *wire.Token) {
		cell := f.face[t.Args[0]]
		cell.Mark = mark
		f.put(cell)
	}
}

func (f *firmware) clear() {
	a := f.commandArea()
	for row := a.top; row <= a.bottom; row++ {
		lcd.Erase(f.cells(a, row))
	}
	f.hideClock()
	f.moveTo(a.top, a.left)
}

// clearScreen clears the whole screen, regardless of any windows.
func (f *firmware) clearScreen() {
	f.screen.Clear()
	f.afterText = false
	f.hideClock()
}

func (f *firmware) clearRow() {
	lcd.Erase(f.cells(f.commandArea(), f.screen.Cursor.Row))
	f.rowStart()
}
