package kube

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// messageGap is the minimum number of blanks between a scrolling message and its repetition.
const messageGap = 3

// message is the text that ESC Q D scrolls (3.1.2).
type message struct {
	timer *device.Timer
	step  time.Duration
	ring  []byte // the text and its gap
	first int    // the index in ring of the character in the first column
}

func writeLine(row int) action {
	return func(f *firmware, t *wire.Token) {
		text := kubecmd.Line(t)
		if len(text) > kubecmd.Cols {
			f.board.Warn(device.Overflow, "%s: %d characters, of which %d fit; the rest is cut",
				t.Name(), len(text), kubecmd.Cols)
			text = text[:kubecmd.Cols]
		}
		f.fill(f.screen.Row(row), text)
		if row == lowerRow {
			f.hideClock()
		}
	}
}

func (f *firmware) scrollMessage(t *wire.Token) {
	text := kubecmd.Line(t)
	if len(text) > kubecmd.MaxMessage && !f.tolerates("room for a scrolling message of 40 characters or more") {
		return
	}
	if len(text) == 0 {
		f.stopMessage()
		return
	}
	m := &f.message
	m.ring, m.first = append(m.ring[:0], text...), 0
	for len(m.ring) < max(len(text)+messageGap, kubecmd.Cols) {
		m.ring = append(m.ring, ' ')
	}
	f.stepMessage()
	if !f.macro.running { // otherwise stopMacro is the interrupt, and stops the message too
		f.interrupt = (*firmware).stopMessage
	}
}

func (f *firmware) stepMessage() {
	m, row := &f.message, f.screen.Row(upperRow)
	for col := range row {
		row[col] = f.face[m.ring[(m.first+col)%len(m.ring)]]
	}
	m.first = (m.first + 1) % len(m.ring)
	m.timer.Start(m.step)
}

func (f *firmware) stopMessage() {
	f.message.timer.Stop()
	lcd.Erase(f.screen.Row(upperRow))
	f.moveTo(upperRow, 0) // as in Partner Tech's CD5220 manual, under table 6-1
}
