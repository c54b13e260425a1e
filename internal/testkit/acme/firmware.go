package acme

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/display"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const beepTime = 100 * time.Millisecond

var dialect = display.NewDialect(table, display.Ops{
	carriageReturn: display.CarriageReturn,
	lineFeed:       display.LineFeed,
	bell:           display.Beep(beepTime),
	clearScreen:    display.Clear,
	eraseToRowEnd:  display.EraseToRowEnd,
	moveTo:         display.MoveToRowCol(1),
	moveRight:      display.MoveBy(0, 1, display.Stop),
	showCursor:     display.SetCursor(lcd.CursorBlock),
	hideCursor:     display.SetCursor(lcd.CursorNone),
	setBrightness:  display.SetLevel(brightness),
	askCursor:      answerCursor,
	writeAt:        display.Sequence(display.MoveToRowCol(0), display.WritePayload),
	defineGlyph:    display.DefineGlyph(firstGlyph),
})

func answerCursor(d *display.Display, _ *wire.Token) {
	d.Board.Send(fmt.Appendf(nil, "%s%d;%dR", wire.CSI, d.Screen.Cursor.Row+1, d.Screen.Cursor.Col+1)...)
}

func boot(b *device.Board) device.Firmware {
	d := display.New(b, lcd.A00)
	d.Wrap, d.Scrolls = display.WrapLate, true
	d.Indicators[brightness.Name] = "100"
	d.UseGlyphs(firstGlyph, glyphCount)
	return display.NewFirmware(d, dialect)
}
