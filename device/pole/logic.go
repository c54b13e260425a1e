package pole

import (
	"bytes"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// controlActions executes the tables of Logic Controls and UTC.
var controlActions = display.Bind(display.Ops{
	dim: func(d *display.Display, t *wire.Token) {
		d.Indicators[brightness.Name] = brightness.Values[strings.IndexByte(dimLevels, t.Args[0])]
	},
	backspace:      display.Sequence(display.Move(0, -1, display.ReadingOrder), display.EraseCell),
	tab:            stepRight,
	lineFeed:       display.LineFeed,
	carriageReturn: display.CarriageReturn,
	digitSelect:    moveToCell,
	normalMode:     display.SetScrolling(false),
	verticalMode:   display.SetScrolling(true),
	cursorOn:       display.SetCursor(lcd.CursorBlock),
	cursorOff:      display.SetCursor(lcd.CursorNone),
	clearToRowEnd:  display.EraseToRowEnd,
	clearToEnd:     display.EraseToScreenEnd,
	clearAll:       display.Clear,
	enhancedMode: func(d *display.Display, _ *wire.Token) {
		d.Board.Warn(device.Unsupported, "UTC's enhanced mode is not emulated; the standard mode stays on")
	},
}, device.Actions[*firmware]{
	reset:            device.Plain((*firmware).initialize),
	loadFont:         (*firmware).loadFont,
	scrollUpperLeft:  scrollForever(upperRow, leftward),
	scrollLowerLeft:  scrollForever(lowerRow, leftward),
	scrollUpperRight: scrollForever(upperRow, rightward),
	scrollLowerRight: scrollForever(lowerRow, rightward),
	partsUpperLeft:   scrollParts(upperRow, leftward),
	partsLowerLeft:   scrollParts(lowerRow, leftward),
	partsUpperRight:  scrollParts(upperRow, rightward),
	partsLowerRight:  scrollParts(lowerRow, rightward),
	showClock:        func(f *firmware, t *wire.Token) { f.setClock(t, t.Args, twelveHours) },
	selectPage:       func(f *firmware, t *wire.Token) { f.loadCharset(*pages[t.Int(0)]) },
	startFlashing:    func(f *firmware, _ *wire.Token) { f.setFlashing(true) },
	stopFlashing:     func(f *firmware, _ *wire.Token) { f.setFlashing(false) },
})

func moveToCell(d *display.Display, t *wire.Token) { d.MoveTo(t.Int(0)/cols, t.Int(0)%cols) }

func stepRight(d *display.Display, t *wire.Token) {
	if at := d.Screen.Cursor; at.Col < cols-1 {
		d.MoveTo(at.Row, at.Col+1)
	} else {
		display.NewLine(d, t)
	}
}

func (f *firmware) loadFont(t *wire.Token) {
	f.defineGlyph(t.Args[0], func(x, y int) bool {
		i := y*lcd.GlyphWidth + x
		return t.Args[1+i/bitsInByte]>>(i%bitsInByte)&1 != 0
	})
}

// scrollParts scrolls a smart message, with a row of blanks between its parts.
func scrollParts(row int, way direction) action {
	return func(f *firmware, t *wire.Token) {
		text := bytes.ReplaceAll(f.lineOf(t, longestMessage), []byte{partSeparator}, bytes.Repeat([]byte{' '}, cols))
		f.scroll(row, text, way, true)
	}
}

func (f *firmware) setFlashing(on bool) {
	for code := range f.Face {
		f.Face[code] = f.Face[code].WithBlink(on)
	}
}
