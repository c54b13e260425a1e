package demo

import (
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// repeatRate, in tenths of a second, is slow enough that a click types one digit.
const repeatRate = 5

// beepTicks is short, since beeps queue up behind each other.
const beepTicks = 3

var qtermLamps = [...]int{dark: qtermcmd.Off, lit: qtermcmd.On, blinking: qtermcmd.Blink}

// qtermDriver notices a restart by reading the top left cell back.
type qtermDriver struct {
	corner     rune // what that cell should hold
	cornerNext bool
}

func (*qtermDriver) setUp(out *batch) {
	out.command(qtermcmd.Clear)
	out.command(qtermcmd.CursorMode, qtermcmd.Off)
	out.command(qtermcmd.AutoWrap, qtermcmd.Off)
	out.command(qtermcmd.AutoScroll, qtermcmd.Off)
	out.command(qtermcmd.Backlight, qtermcmd.On)
	out.command(qtermcmd.KeyMode, qtermcmd.RepeatBit)
	out.command(qtermcmd.RepeatRate, repeatRate)
	out.command(qtermcmd.BeepTime, beepTicks)
	for n := range len(frame{}.lamps) {
		setLED(out, n, dark)
	}
}

func (*qtermDriver) write(out *batch, row, col int, text []rune) {
	out.command(qtermcmd.MoveTo, row, col)
	out.text(text, lcd.A00, nil)
}

func (*qtermDriver) signal(out *batch, from, to frame) {
	for n, state := range to.lamps {
		if state != from.lamps[n] {
			setLED(out, n, state)
		}
	}
	if to.beeps != from.beeps {
		out.command(qtermcmd.Bell)
	}
}

// setLED counts from the left, and the panel from the right (2.2.26).
func setLED(out *batch, fromLeft int, state lamp) {
	out.command(qtermcmd.LED, qtermcmd.StateStep*qtermLamps[state]+qtermcmd.LEDs-1-fromLeft)
}

// check asks for the status first. No key sends that answer, so it tells the
// cell's character from a key.
func (d *qtermDriver) check(out *batch, shown frame) {
	d.corner = shown.row(0)[0]
	out.command(qtermcmd.Home)
	out.command(qtermcmd.QueryStatus)
	out.command(qtermcmd.QueryCharacter)
}

func (d *qtermDriver) hear(b byte) meaning {
	switch {
	case d.cornerNext:
		d.cornerNext = false
		if lcd.A00[b] != d.corner {
			return isRestart
		}
		return isAnswer
	case b == qtermcmd.Zero:
		d.cornerNext = true
		return isAnswer
	}
	return isKey
}
