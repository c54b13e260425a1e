package demo

import (
	"github.com/faceplate-hmi/faceplate/internal/protocol/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// aptSymbols take the first programmable characters, and the bell the next.
var aptSymbols = []rune("↑↓√")

var bellDots = lcd.Glyph{0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b00000, 0b00100}

// aptDriver learns of a restart from the terminal's reset byte (4.4).
type aptDriver struct{}

func (aptDriver) setUp(out *batch) {
	out.command(aptcmd.Clear)
	out.command(aptcmd.CursorOff)
	for n, r := range aptSymbols {
		dots := dotsOf(r)
		out.commandWith(aptcmd.DefineGlyph, dots[:], n)
	}
	out.commandWith(aptcmd.DefineGlyph, bellDots[:], len(aptSymbols))
}

func (aptDriver) write(out *batch, row, col int, text []rune) {
	defined := map[rune]byte{}
	for n, r := range aptSymbols {
		defined[r] = byte(aptcmd.FirstGlyph + n)
	}
	out.command(aptcmd.MoveTo, col, row)
	out.text(text, lcd.A00, defined)
}

// signal gives each row the alarm of its own number.
func (aptDriver) signal(out *batch, from, to frame) {
	for row, rings := range to.bells {
		switch alarm := int(aptcmd.AlarmDigit(row)); {
		case rings == from.bells[row]:
		case rings:
			out.command(aptcmd.AlarmOn, alarm, aptcmd.FirstGlyph+len(aptSymbols), bellColumn, row)
		default:
			out.command(aptcmd.AlarmOff, alarm)
		}
	}
}

func (aptDriver) check(*batch, frame) {}

func (aptDriver) hear(b byte) meaning {
	switch b {
	case aptcmd.ResetByte:
		return isRestart
	case aptcmd.Connected:
		return isAnswer
	}
	return isKey
}
