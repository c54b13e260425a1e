package qterm

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// edit is the buffer in which keys are gathered, in the packet modes (IV 4.3.3).
// It is the screen's cells from start to the end of that row, whoever wrote them.
type edit struct {
	active bool
	start  int
	next   int // where a character goes while a string has the cursor elsewhere
	// full says that the cursor rests on the row's last cell, having filled it.
	full bool
	// typed marks, by column, the cells that keys have entered. A blank one counts as text.
	typed [qtermcmd.Cols]bool
	// before is the buffer as the host's present packet found it.
	before []lcd.Cell

	// finished waits for the host to collect it, in multidrop mode.
	finished *entry
	// again holds the releases that the line has lost, which are collected first.
	again []entry
}

// entry is the text of an edit buffer, with the stroke that ended it.
type entry struct {
	text   []byte
	stroke device.Stroke
}

func (f *firmware) editCells() []lcd.Cell { return f.screen.Cells[f.edit.start:rowEnd(f.edit.start)] }

func (f *firmware) inEditBuffer(i int) bool { return i >= f.edit.start && i < rowEnd(f.edit.start) }

// startEditBuffer moves the buffer's start to the cursor.
func (f *firmware) startEditBuffer() {
	e, i := &f.edit, f.screen.Index()
	e.start, e.next, e.full, e.typed = i, i, false, [qtermcmd.Cols]bool{}
}

// restartEditBuffer follows a packet. One that left the buffer alone, such as a
// poll, does not change what has been typed.
func (f *firmware) restartEditBuffer() {
	typed := f.edit.typed
	untouched := f.screen.Index() == f.edit.start && slices.Equal(f.editCells(), f.edit.before)
	f.startEditBuffer()
	if untouched {
		f.edit.typed = typed
	}
}

// editingLocally reports whether a command comes from an editing key.
func (f *firmware) editingLocally() bool { return f.edit.active && f.player.running }

// placeInBuffer returns where the next character goes: at the cursor, unless a
// string has moved that out of the buffer.
func (f *firmware) placeInBuffer() int {
	i, limit := f.screen.Index(), rowEnd(f.edit.start)
	switch {
	case !f.inEditBuffer(i):
		return f.edit.next
	case f.edit.full && i == limit-1:
		return limit
	}
	return i
}

func (f *firmware) moveInBuffer(i int) {
	f.edit.next, f.edit.full = i, i == rowEnd(f.edit.start)
	if f.edit.full {
		i--
	}
	f.screen.MoveTo(i/qtermcmd.Cols, i%qtermcmd.Cols)
}

func (f *firmware) stepBackInBuffer() bool {
	i := f.placeInBuffer()
	f.moveInBuffer(max(i-1, f.edit.start))
	return i > f.edit.start
}

// enter takes a byte of host data, which is not interpreted unless it is the EOP.
func (f *firmware) enter(b byte) {
	f.wake()
	if b == f.eop() {
		f.finishEntry()
		return
	}
	f.edit.active = true
	f.putInBuffer(b, true)
}

// writeLocally shows an editing key's display data, which is part of the entry
// wherever it falls into the buffer (IV 4.3.4). It never scrolls the entry away.
func (f *firmware) writeLocally(text []byte) {
	for _, b := range text {
		i := f.screen.Index()
		if f.inEditBuffer(i) {
			f.putInBuffer(b, !isBlank(f.face[b]))
			continue
		}
		f.screen.Cells[i] = f.face[b]
		if f.screen.Cursor.Col < lastCol || f.on(qdata.Wrap) && f.screen.Cursor.Row < lastRow {
			f.screen.Step(1)
		}
	}
}

func (f *firmware) putInBuffer(b byte, typed bool) {
	i := f.placeInBuffer()
	if i == rowEnd(f.edit.start) {
		f.board.Warn(device.Overflow, "%s is lost: the edit buffer ends with its row", wire.Notation([]byte{b}))
		return
	}
	f.screen.Cells[i], f.edit.typed[i%qtermcmd.Cols] = f.face[b], typed
	f.moveInBuffer(i + 1)
}

func isBlank(c lcd.Cell) bool { return c.Rune == lcd.Blank.Rune && !c.User }

// entryText is all that stands in the buffer, less trailing blanks that nobody typed.
func (f *firmware) entryText() []byte {
	cells, typed := f.editCells(), f.edit.typed[f.edit.start%qtermcmd.Cols:]
	end := len(cells)
	for end > 0 && isBlank(cells[end-1]) && !typed[end-1] {
		end--
	}
	text := make([]byte, end, end+1)
	for i := range text {
		text[i] = cells[i].Code
	}
	return text
}

func (f *firmware) finishEntry() {
	text, stroke := f.entryText(), f.player.current.stroke
	f.edit.active = false
	f.moveInBuffer(f.edit.start)
	if f.mode == modeMultidrop {
		stroke.Polled = true
		f.edit.finished = &entry{text, stroke}
		return
	}
	f.transmitKey(stroke, append(text, f.eop())...)
}

// clearEditBuffer is ESC k. A key clears the whole buffer (IV 4.3.5). The host
// clears only what was typed, since the rest may be text that it has just written.
func (f *firmware) clearEditBuffer() {
	for i := f.edit.start; f.inEditBuffer(i); i++ {
		if f.player.running || f.edit.typed[i%qtermcmd.Cols] {
			f.screen.Cells[i] = lcd.Blank
		}
	}
	f.edit.typed = [qtermcmd.Cols]bool{}
	if f.player.running {
		f.moveInBuffer(f.edit.start)
	}
}

// forgetTyped follows the erasing of the cells from one index up to another.
func (f *firmware) forgetTyped(from, to int) {
	e := &f.edit
	for i := max(from, e.start); i < to && f.inEditBuffer(i); i++ {
		e.typed[i%qtermcmd.Cols] = false
	}
	if from < e.next && e.next <= to {
		e.next, e.full = max(from, e.start), false
	}
}

func (f *firmware) answerBuffer() {
	if f.mode == modeDuplex {
		f.board.Warn(device.Ignored, "%s: there is no edit buffer in duplex mode; ignored", qtermcmd.QueryBuffer.Name)
		return
	}
	e := &f.edit
	switch collects := f.packet.isOurs() && !f.packet.broadcast; {
	case collects && len(e.again) > 0:
		f.addEntry(e.again[0])
		e.again = e.again[1:]
	case collects && e.finished != nil:
		f.addEntry(*e.finished)
		e.finished = nil
	default:
		f.addToResponse(nil)
	}
}
