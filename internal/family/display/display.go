// Package display holds the screen operations that most panels share: moving the
// cursor, erasing, wrapping, scrolling, user glyphs and brightness.
//
// A family binds each command of its table to an [Op]. A simple display needs nothing
// more, since [NewFirmware] runs those bindings. Firmware with more to do embeds a
// [Display], and adds actions of its own with [Bind].
package display

import (
	"maps"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Wrap says where the cursor goes after a character in the last column.
type Wrap uint8

// The ways to wrap.
const (
	WrapAtOnce Wrap = iota // to the start of the next row
	WrapLate               // likewise, but only when another character comes
	NoWrap                 // nowhere, so further characters overwrite that cell
)

// Display is a screen with the modes that decide what happens at its edges.
type Display struct {
	Board  *device.Board
	Screen *lcd.Screen
	Face   lcd.Face // what each code shows
	Wrap   Wrap
	// Scrolls makes a line feed in the last row scroll the screen. Otherwise it leads to the first row.
	Scrolls bool
	// ScrollTime is how long the panel is busy when it scrolls.
	ScrollTime time.Duration
	// Indicators has the values that a snapshot reports, by name.
	Indicators map[string]string
	// Top and Bottom are the first and the last row that scroll.
	Top, Bottom int
	// WrapPending says that, under WrapLate, the cursor stands on the character that filled its row.
	WrapPending bool
}

// New returns a blank display of the size that the settings give, which shows the
// characters of set.
func New(b *device.Board, set *lcd.Charset) *Display {
	d := &Display{Board: b, Screen: lcd.NewScreen(b.Config().Size()), Indicators: map[string]string{}}
	d.Bottom = d.Screen.Rows - 1
	d.Face.Load(set)
	return d
}

// Write shows text from the cursor on.
func (d *Display) Write(text []byte) {
	for len(text) > 0 {
		if d.WrapPending {
			d.newLine()
		}
		var rowIsFull bool
		text, rowIsFull = d.Screen.Write(text, &d.Face)
		switch {
		case !rowIsFull:
		case d.Wrap == WrapAtOnce:
			d.newLine()
		case d.Wrap == WrapLate:
			d.WrapPending = true
		}
	}
}

// WritePayload shows the text that a command carries.
func WritePayload(d *Display, t *wire.Token) { d.Write(t.Payload()) }

// MoveTo places the cursor, which must stay on the screen.
func (d *Display) MoveTo(row, col int) {
	d.Screen.MoveTo(row, col)
	d.WrapPending = false
}

func (d *Display) newLine() {
	d.Screen.Cursor.Col = 0
	d.lineFeed()
}

func (d *Display) lineFeed() {
	s := d.Screen
	row := s.Cursor.Row
	switch {
	case d.Scrolls && row == d.Bottom:
		lcd.ShiftLeft(d.RowsFrom(d.Top), s.Cols)
		d.Board.Busy("scrolling", d.ScrollTime)
	case row < s.Rows-1:
		row++
	case !d.Scrolls:
		row = 0
	}
	d.MoveTo(row, s.Cursor.Col)
}

// RowsFrom returns the cells of the rows from first to [Display.Bottom].
func (d *Display) RowsFrom(first int) []lcd.Cell {
	return d.Screen.Cells[first*d.Screen.Cols : (d.Bottom+1)*d.Screen.Cols]
}

// HostScreen implements [device.ScreenHandler].
func (d *Display) HostScreen() *lcd.Screen { return d.Screen }

// Snapshot implements part of [device.Firmware].
func (d *Display) Snapshot() device.Snapshot {
	s := device.SnapshotOf(d.Screen)
	maps.Copy(s.Indicators, d.Indicators)
	if s.Indicators[string(device.Display)] == device.Off {
		s.Darken()
	}
	return s
}

// display lets [Bind] reach the Display that a family's firmware embeds.
func (d *Display) display() *Display { return d }
