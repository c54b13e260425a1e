package qterm

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

// This file shows the local data of strings in block and multidrop mode, where it shares
// the screen with the edit buffer.

// writingPrompt reports whether the running string will reach a \S before any host data.
// Its local data is then a prompt, which belongs neither to the old entry nor to the new one.
func (f *firmware) writingPrompt() bool { return f.player.running && f.startEditFollows() }

// startEditFollows is the part of writingPrompt that is too large to be inlined.
func (f *firmware) startEditFollows() bool {
	if f.mode == modeDuplex {
		return false
	}
	for _, fr := range slices.Backward(f.player.stack[f.player.base:]) {
		for _, step := range fr.steps {
			if step.Kind == qdata.StartEdit || step.Kind == qdata.HostData {
				return step.Kind == qdata.StartEdit
			}
		}
	}
	return false
}

// entryMustStay reports whether scrolling would move an unfinished entry out of the edit
// buffer, so that the host would get something other than what the operator typed.
func (f *firmware) entryMustStay() bool { return f.editingLocally() && !f.writingPrompt() }

// writePrompt shows a prompt, which wraps and scrolls as the host's text does.
func (f *firmware) writePrompt(text []byte) {
	for _, b := range text {
		if f.on(qdata.Insert) {
			f.insertBlank()
		}
		f.putAtCursor(b, false)
	}
}

// writeLocally shows local data during editing. Text at the insertion point is entered
// as host data is (IV 4.3.4). Text that a cursor command has put elsewhere does not move the
// insertion point, so that a mark at the end of the row does not fill the buffer.
func (f *firmware) writeLocally(text []byte) {
	for _, b := range text {
		typed := !isBlank(f.face[b])
		if f.inEditBuffer(f.screen.Index()) && f.entryPosition() == f.edit.next {
			f.putInBuffer(b, typed)
		} else {
			f.putAtCursor(b, typed)
		}
	}
}

// putAtCursor writes one character and advances the cursor, if there is a cell to move to.
func (f *firmware) putAtCursor(b byte, typed bool) {
	f.setCell(f.screen.Index(), b, typed)
	f.edit.filledTo = 0
	switch {
	case f.screen.Cursor.Col < lastCol:
		f.screen.Cursor.Col++
	case f.canWrap():
		f.newLine()
	default:
		f.edit.filledTo = f.screen.Index() + 1
	}
}

// canWrap reports whether text at the end of the cursor's row can continue in another row.
func (f *firmware) canWrap() bool {
	return f.on(qdata.Wrap) && (f.screen.Cursor.Row < lastRow || f.on(qdata.Scroll) && !f.entryMustStay())
}

// startEditBufferAfterPrompt executes \S. After a prompt that has filled its row, the buffer
// starts on the next row. If the cursor cannot get there, the cells of the prompt that fall
// into the buffer are erased, so that they are not sent.
func (f *firmware) startEditBufferAfterPrompt() {
	if f.cursorPastRowEnd() {
		staysInRow := !f.canWrap()
		if f.on(qdata.Wrap) {
			f.newLine()
		}
		if staysInRow {
			f.erase(rowEnd(f.screen.Index()))
		}
	}
	f.startEditBuffer()
}
