package qtermcmd

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const esc = string(wire.ESC)

// The execution times that most commands share (appendix C).
const (
	textTime  = 700 * time.Microsecond
	moveTime  = 800 * time.Microsecond
	setTime   = 1200 * time.Microsecond
	queryTime = 500 * time.Microsecond
)

// II is the command table of the QTERM-II, and IV that of the QTERM-IV and the P40.
var (
	II = newTable("qterm2", commandsII)
	IV = newTable("qterm4", append(slices.Clone(commandsII), UserPage, RunMacro, QueryBuffer))
)

var commandsII = []*wire.Command{
	Bell, Backspace, Tab, LineFeed, VerticalTab, FormFeed, Return, Resume, Suspend, Delete,
	Up, Down, Right, Left, Clear, Timeout, TabSpacing, Home, MoveTo, EraseScreen,
	EraseLine, Contrast, Reset, QueryVersion, Buzzer, LED, InsertMode, AutoWrap, AutoScroll, AutoLineFeed,
	DisplayOff, Backlight, QueryStatus, QueryCursor, QueryCharacter, ScrollDown, KeyMode, CursorMode, ShiftMode, Output,
	BeepTime, ClickTime, RepeatRate, BlinkRate, Save, Aux, FlushKeys, FlowControl, UserArea, UserAreaSize,
}

var (
	// characters are the codes that a factory-new terminal shows (appendix B).
	characters = wire.Range(wire.NUL, wire.ACK).Or(wire.Range(wire.FS, '~')).Or(wire.Range(0xA0, 0xFF))

	values  = wire.Range(Zero, Zero+MaxValue)
	nonZero = wire.Range(Zero+1, Zero+MaxValue)
	ticks   = []wire.Param{{Name: "n", Valid: nonZero, Bias: Zero}}
)

func newTable(name string, commands []*wire.Command) *wire.Table {
	return wire.NewTable(wire.Table{Name: name, Commands: commands, Text: characters, TextTime: textTime})
}

// upTo returns a one-byte parameter whose value is 0 to most.
func upTo(name string, most byte) []wire.Param {
	return []wire.Param{{Name: name, Valid: wire.Range(Zero, Zero+most), Bias: Zero}}
}

// states returns the parameter of [LED] or [Output], which combines a number below count with
// a state up to lastState.
func states(count, lastState byte) []wire.Param {
	var valid wire.ByteSet
	for state := range lastState + 1 {
		first := Zero + state*StateStep
		valid = valid.Or(wire.Range(first, first+count-1))
	}
	return []wire.Param{{Name: "n", Valid: valid, Bias: Zero}}
}

// counted returns a payload of a length byte and that many bytes of data. It is present only
// if the first parameter equals function. An invalid length ends the command.
func counted(function byte) *wire.Payload {
	return &wire.Payload{Syntax: "[length data]", More: func(args []byte) int {
		const lengthAt = 1
		switch {
		case args[0] != Zero+function:
			return 0
		case len(args) == lengthAt:
			return 1
		case !nonZero.Has(args[lengthAt]):
			return 0
		}
		return lengthAt + 1 + int(args[lengthAt]-Zero) - len(args)
	}}
}

// pageNumber is the payload of [UserPage], which only SetPage has.
var pageNumber = &wire.Payload{Syntax: "[high low]", More: func(args []byte) int {
	const length = 3 // the function and two bytes
	if args[0] != Zero+SetPage {
		return 0
	}
	return length - len(args)
}}
