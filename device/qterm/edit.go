package qterm

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// edit is the state of the edit buffer, in which keys are collected in block and multidrop
// mode (IV 4.3.3). The buffer has no storage of its own: it is the screen's cells from start
// to the end of that row, whoever wrote them. Positions are indexes into those cells.
type edit struct {
	active bool // The terminal is in EDIT mode.
	start  int
	next   int // The entry continues here if a string has moved the cursor away.
	// filledTo is the end of a row whose last cell has just been written without the cursor
	// leaving it. The cursor then stands for the position after that cell. It is 0 otherwise.
	filledTo int
	// typed has a bit for each column whose cell was entered by a key. A typed blank is sent
	// even at the end of an entry, and the host's ESC k clears only typed cells.
	typed uint32

	// finished is the entry that the host has yet to collect, in multidrop mode.
	finished *entry
	// undelivered holds entries that were collected but never reached the host. They are sent first.
	undelivered []entry
}

// entry is the text of a finished edit buffer, with the keystroke that finished it.
type entry struct {
	text   []byte
	stroke device.Stroke
}

func columnBit(cell int) uint32 { return 1 << (cell % qtermcmd.Cols) }

func (f *firmware) wasTyped(cell int) bool { return f.edit.typed&columnBit(cell) != 0 }

// cursorPastRowEnd reports whether the cursor is on the last cell of a row only because
// it could not move on after filling it.
func (f *firmware) cursorPastRowEnd() bool { return f.edit.filledTo == f.screen.Index()+1 }

func (f *firmware) inEditBuffer(i int) bool { return i >= f.edit.start && i < rowEnd(f.edit.start) }

// startEditBuffer moves the buffer's start to the cursor.
func (f *firmware) startEditBuffer() {
	e, i := &f.edit, f.screen.Index()
	e.start, e.next, e.filledTo, e.typed = i, i, 0, 0
}

// restartEditBuffer is called at the end of a packet. If the packet has left the cursor at
// the buffer's start, as a poll does, the typed cells still count as typed.
func (f *firmware) restartEditBuffer() {
	typed, start := f.edit.typed, f.edit.start
	f.startEditBuffer()
	if f.edit.start == start {
		f.edit.typed = typed
	}
}

// editingLocally reports whether the present text or command comes from a string during
// editing. Several commands then act on the edit buffer instead of the whole screen (IV
// 4.3.5).
func (f *firmware) editingLocally() bool { return f.edit.active && f.player.running }

// entryPosition returns the cell for the entry's next character. That is the cursor's cell,
// unless a string has moved the cursor out of the buffer. For a full buffer it is the row's
// end.
func (f *firmware) entryPosition() int {
	if !f.inEditBuffer(f.screen.Index()) || f.cursorPastRowEnd() {
		return f.edit.next
	}
	return f.screen.Index()
}

// moveInBuffer sets the position of the entry's next character and moves the cursor there. If
// i is the row's end, the cursor stays on the last cell.
func (f *firmware) moveInBuffer(i int) {
	f.edit.next, f.edit.filledTo = i, 0
	if i == rowEnd(f.edit.start) {
		f.edit.filledTo = i
		i--
	}
	f.screen.MoveTo(i/qtermcmd.Cols, i%qtermcmd.Cols)
}

// stepBackInBuffer moves one cell left, and reports false if it was already at the buffer's
// start.
func (f *firmware) stepBackInBuffer() bool {
	i := f.entryPosition()
	f.moveInBuffer(max(i-1, f.edit.start))
	return i > f.edit.start
}

// enterHostData adds one byte of a string's host data to the entry. Only the EOP is interpreted: it
// finishes the entry.
func (f *firmware) enterHostData(b byte) {
	f.wake()
	if b == f.eop() {
		f.finishEntry()
		return
	}
	f.edit.active = true
	f.putInBuffer(b, true)
}

func (f *firmware) putInBuffer(b byte, typed bool) {
	i := f.entryPosition()
	if i == rowEnd(f.edit.start) {
		f.board.Warn(device.Overflow, "%s is lost: the edit buffer ends with its row", wire.Notation([]byte{b}))
		return
	}
	f.setCell(i, b, typed)
	f.moveInBuffer(i + 1)
}

// setCell writes a cell and, if that is in the edit buffer, records whether it was typed.
func (f *firmware) setCell(i int, b byte, typed bool) {
	f.screen.Cells[i] = f.face[b]
	f.unmarkTyped(i, i+1)
	if typed && f.inEditBuffer(i) {
		f.edit.typed |= columnBit(i)
	}
}

func isBlank(c lcd.Cell) bool { return c.Rune == lcd.Blank.Rune && !c.User }

// entryText returns the contents of the buffer, without trailing blanks that were not typed.
func (f *firmware) entryText() []byte {
	end := rowEnd(f.edit.start)
	for end > f.edit.start && isBlank(f.screen.Cells[end-1]) && !f.wasTyped(end-1) {
		end--
	}
	text := make([]byte, 0, qtermcmd.Cols+1) // with room for the EOP
	for _, cell := range f.screen.Cells[f.edit.start:end] {
		text = append(text, cell.Code)
	}
	return text
}

// warnOfInvisibleCodes warns if the host is about to get codes that the operator cannot
// see, such as those of the factory's Esc and Bksp keys.
func (f *firmware) warnOfInvisibleCodes(text []byte) {
	invisible := slices.DeleteFunc(slices.Clone(text), func(b byte) bool {
		return b == lcd.Blank.Code || !isBlank(f.face[b])
	})
	if len(invisible) > 0 {
		f.board.Warn(device.Encoding, "the entry %s holds %s, which the screen shows as blank; "+
			`a key edits the entry only if its QDATA string is local data, such as \L,127`,
			wire.Notation(text), wire.Notation(invisible))
	}
}

// finishEntry ends EDIT mode. It sends the entry in block mode, and keeps it for the next poll
// in multidrop mode. The buffer is not cleared (IV 4.3.3).
func (f *firmware) finishEntry() {
	text, stroke := f.entryText(), f.player.current.stroke
	f.warnOfInvisibleCodes(text)
	f.edit.active = false
	f.moveInBuffer(f.edit.start)
	if f.mode == modeMultidrop {
		stroke.Polled = true
		f.edit.finished = &entry{text, stroke}
		return
	}
	f.transmitKey(stroke, append(text, f.eop())...)
}

// clearEditBuffer executes ESC k. From a key it clears the whole buffer (IV 4.3.5). From the
// host it clears only the typed cells, since the others may hold text that the host has just
// written.
func (f *firmware) clearEditBuffer() {
	fromHost := !f.player.running || f.player.macro != nil
	for i := f.edit.start; f.inEditBuffer(i); i++ {
		if !fromHost || f.wasTyped(i) {
			f.screen.Cells[i] = lcd.Blank
		}
	}
	f.edit.typed = 0
	if f.player.running {
		f.moveInBuffer(f.edit.start)
	}
}

// unmarkTyped records that the cells from one index up to another no longer hold typed text.
func (f *firmware) unmarkTyped(from, to int) {
	for i := max(from, f.edit.start); f.edit.typed != 0 && i < to && f.inEditBuffer(i); i++ {
		f.edit.typed &^= columnBit(i)
	}
}

// noteErased is called when the cells from one index up to another have been erased or
// scrolled away. If the entry ended among them, it goes on at the first of them.
func (f *firmware) noteErased(from, to int) {
	f.unmarkTyped(from, to)
	e := &f.edit
	if from < e.next && e.next <= to {
		e.next = max(from, e.start)
	}
	if from < e.filledTo && e.filledTo <= to {
		e.filledTo = 0
	}
}

// answerBuffer executes ESC q, which collects the oldest finished entry (IV 4.4). A broadcast
// collects nothing, since it gets no response.
func (f *firmware) answerBuffer() {
	if f.mode == modeDuplex {
		f.board.Warn(device.Ignored, "%s: there is no edit buffer in duplex mode; ignored", qtermcmd.QueryBuffer.Name)
		return
	}
	e := &f.edit
	collects := f.packet.isOurs() && !f.packet.broadcast
	switch {
	case collects && len(e.undelivered) > 0:
		f.addEntry(e.undelivered[0])
		e.undelivered = e.undelivered[1:]
	case collects && e.finished != nil:
		f.addEntry(*e.finished)
		e.finished = nil
	default:
		f.addToResponse(nil)
	}
}
