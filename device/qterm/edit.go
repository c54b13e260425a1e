package qterm

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// edit is the buffer in which keys are gathered on the screen, in the packet
// modes (IV 4.3.3). It reaches from start to the end of that row.
type edit struct {
	active     bool
	start, end int // the cells that hold what was entered
	// full says that the cursor rests on the row's last cell, having filled it.
	full bool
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

func (f *firmware) startEditBuffer() {
	f.edit.start, f.edit.end, f.edit.full = f.screen.Index(), f.screen.Index(), false
}

// editingLocally reports whether a command comes from an editing key.
func (f *firmware) editingLocally() bool { return f.edit.active && f.player.running }

// placeInBuffer returns where the next character goes: at the cursor, unless a
// string has moved that out of the buffer.
func (f *firmware) placeInBuffer() int {
	i, limit := f.screen.Index(), rowEnd(f.edit.start)
	switch {
	case i < f.edit.start || i >= limit:
		return f.edit.end
	case f.edit.full && i == limit-1:
		return limit
	}
	return i
}

func (f *firmware) moveInBuffer(i int) {
	f.edit.full = i == rowEnd(f.edit.start)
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
	i := f.placeInBuffer()
	if i == rowEnd(f.edit.start) {
		f.board.Warn(device.Overflow, "%s is lost: the edit buffer ends with its row", wire.Notation([]byte{b}))
		return
	}
	f.screen.Cells[i] = f.face[b]
	f.edit.end = max(f.edit.end, i+1)
	f.moveInBuffer(i + 1)
}

func (f *firmware) finishEntry() {
	text := make([]byte, 0, qtermcmd.Cols+1)
	for _, cell := range f.screen.Cells[f.edit.start:f.edit.end] {
		text = append(text, cell.Code)
	}
	f.edit.active = false
	f.moveInBuffer(f.edit.start)
	stroke := f.player.current.stroke
	if f.mode == modeMultidrop {
		stroke.Polled = true
		f.edit.finished = &entry{text, stroke}
		return
	}
	f.transmitKey(stroke, append(text, f.eop())...)
}

func (f *firmware) clearEditBuffer() {
	lcd.Erase(f.screen.Cells[f.edit.start:f.edit.end])
	f.edit.end = f.edit.start
	if f.player.running {
		f.moveInBuffer(f.edit.start)
	}
}

// cutEditBuffer shortens the entry if its end lies in cells that were erased.
func (f *firmware) cutEditBuffer(from, to int) {
	if from < f.edit.end && f.edit.end <= to {
		f.edit.end, f.edit.full = max(from, f.edit.start), false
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
