package qterm

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	lastRow = qtermcmd.Rows - 1
	lastCol = qtermcmd.Cols - 1
)

// write shows text at the cursor, for the host or for a string.
func (f *firmware) write(text []byte) {
	switch {
	case f.writingPrompt():
		f.writePrompt(text)
		return
	case f.editingLocally():
		f.writeLocally(text)
		return
	}
	for len(text) > 0 {
		run := text
		if f.on(qdata.Insert) {
			run = text[:1]
			f.insertBlank()
		}
		if f.edit.typed != 0 {
			f.unmarkTyped(f.screen.Index(), min(f.screen.Index()+len(run), rowEnd(f.screen.Index())))
		}
		rest, full := f.screen.Write(run, &f.face)
		text = text[len(run)-len(rest):]
		if full && f.on(qdata.Wrap) {
			f.newLine()
		}
	}
}

// insertBlank moves the text from the cursor on one cell toward the end of the screen, for insert
// mode (2.2.27). The time that it takes grows with the number of cells moved.
func (f *firmware) insertBlank() {
	moved := f.screen.Cells[f.screen.Index():]
	lcd.ShiftRight(moved, 1)
	f.unmarkTyped(f.screen.Index(), len(f.screen.Cells))
	share := time.Duration(len(moved)) * (qtermcmd.WorstInsertTime - qtermcmd.II.TextTime)
	f.board.Busy("inserting text", share/time.Duration(len(f.screen.Cells)))
}

func (f *firmware) newLine() {
	f.screen.Cursor.Col = 0
	f.lineFeed()
}

func (f *firmware) lineFeed() {
	switch {
	case f.screen.Cursor.Row < lastRow:
		f.screen.Cursor.Row++
	case f.on(qdata.Scroll) && !f.entryMustStay():
		f.screen.ScrollUp()
		f.noteErased(0, len(f.screen.Cells))
		f.board.Busy("scrolling", qtermcmd.ScrollTime-qtermcmd.LineFeed.Time)
	}
}

func (f *firmware) scrollDown() {
	if f.entryMustStay() {
		f.board.Warn(device.Ignored, "%s: it would move the entry out of the edit buffer; ignored",
			qtermcmd.ScrollDown.Name)
		return
	}
	f.screen.ScrollDown()
	f.noteErased(0, len(f.screen.Cells))
}

func (f *firmware) carriageReturn() {
	f.screen.Cursor.Col = 0
	if f.on(qdata.AutoLineFeed) {
		f.lineFeed()
	}
}

func (f *firmware) tab() {
	spacing := f.params[qdata.TabSpacing]
	if spacing == 0 {
		return
	}
	next := (f.screen.Cursor.Col/spacing + 1) * spacing
	if next > lastCol && f.on(qdata.Wrap) {
		f.newLine()
		return
	}
	f.screen.Cursor.Col = min(next, lastCol)
}

// stepBack moves the cursor back one cell, and reports whether it could (2.2.2).
func (f *firmware) stepBack() bool {
	if f.editingLocally() {
		return f.stepBackInBuffer()
	}
	if c := f.screen.Cursor; c.Col == 0 && (c.Row == 0 || !f.on(qdata.Wrap)) {
		return false
	}
	f.screen.Step(-1)
	return true
}

func (f *firmware) backspace() { f.stepBack() }

func (f *firmware) delete() {
	if !f.stepBack() {
		return
	}
	f.screen.Cells[f.screen.Index()] = lcd.Blank
	f.noteErased(f.screen.Index(), f.screen.Index()+1)
}

func (f *firmware) left() {
	if f.editingLocally() {
		f.stepBackInBuffer()
		return
	}
	f.screen.Cursor.Col = max(f.screen.Cursor.Col-1, 0)
}

// move returns the action of Cursor Up, Down or Right, which stop at the edges of the screen.
func move(rows, cols int) action {
	return func(f *firmware, _ *wire.Token) {
		c := f.screen.Cursor
		f.screen.MoveTo(min(max(c.Row+rows, 0), lastRow), min(c.Col+cols, lastCol))
		// Cursor Right is an editing key, so it also moves the insertion point.
		if cols > 0 && f.editingLocally() {
			f.edit.next = f.entryPosition()
		}
	}
}

func (f *firmware) moveTo(t *wire.Token) {
	f.screen.MoveTo(t.Int(0), t.Int(1))
	f.edit.filledTo = 0
}

func (f *firmware) home() {
	if f.editingLocally() {
		f.moveInBuffer(f.edit.start)
		return
	}
	f.screen.MoveTo(0, 0)
}

func (f *firmware) clear() {
	f.screen.Clear()
	f.noteErased(0, len(f.screen.Cells))
}

func (f *firmware) eraseScreen() {
	f.erase(len(f.screen.Cells))
	f.board.Busy(qtermcmd.EraseScreen.Name, time.Duration(lastRow-f.screen.Cursor.Row)*qtermcmd.EraseRowTime)
}

func (f *firmware) eraseLine() {
	f.erase(rowEnd(f.screen.Index()))
	f.board.Busy(qtermcmd.EraseLine.Name, time.Duration(lastCol-f.screen.Cursor.Col)*qtermcmd.EraseCellTime)
}

// erase blanks the cells from the cursor up to the index end.
func (f *firmware) erase(end int) {
	lcd.Erase(f.screen.Cells[f.screen.Index():end])
	f.noteErased(f.screen.Index(), end)
}

// rowEnd returns the index after the last cell in the row of cell i.
func rowEnd(i int) int { return (i/qtermcmd.Cols + 1) * qtermcmd.Cols }

func (f *firmware) answerCursor() {
	f.answer(qtermcmd.Zero+byte(f.screen.Cursor.Row), qtermcmd.Zero+byte(f.screen.Cursor.Col))
}
