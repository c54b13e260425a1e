package ba63

import (
	"maps"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The manual does not number its sections. This is the chapter that has all commands.
const section = "Control sequences"

// table has the limits of the screen, by which detect tells a BA63 from a larger terminal.
var table = tableWith(moveTo)

func tableWith(move *wire.Command) *wire.Table {
	return wire.NewTable(wire.Table{
		Name: "ba63",
		Text: wire.Range(' ', 0xFF),
		Commands: []*wire.Command{
			backspace, lineFeed, carriageReturn, eraseScreen, move, eraseToRowEnd, setCountry, identify, selfTest,
		},
	})
}

var (
	backspace = &wire.Command{
		Name: "backspace", Prefix: string(wire.BS), Section: section,
		Doc: "Moves the cursor one column left, and erases nothing. The cursor stops at the start of its row.",
	}
	lineFeed = &wire.Command{
		Name: "line feed", Prefix: string(wire.LF), Section: section,
		Doc: "Moves the cursor down, and keeps its column. In the lower row, the text scrolls up instead.",
	}
	carriageReturn = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Section: section,
		Doc: "Moves the cursor to the start of its row.",
	}
	eraseScreen = &wire.Command{
		Name: "delete display", Prefix: wire.CSI + "2J", Section: section,
		Doc: "Blanks the screen. The cursor does not move.",
	}
	moveTo        = moveWithin(rows, cols)
	moveAnywhere  = moveWithin(wire.MaxNumber, wire.MaxNumber)
	eraseToRowEnd = &wire.Command{
		Name: "delete to end of line", Prefix: wire.CSI + "0K", Section: section,
		Doc: "Blanks the row from the cursor to its end.",
	}
	setCountry = &wire.Command{
		Name: "set country code", Prefix: string(wire.ESC) + "R", Section: section,
		Doc:    "Selects a national character set or a code page for the text that follows.",
		Params: []wire.Param{{Name: "n", Valid: wire.OneOf(slices.Collect(maps.Keys(charsets))...)}},
	}
	identify = &wire.Command{
		Name: "call display identification", Prefix: wire.CSI + "0c", Section: section,
		Doc: "Answers " + wire.Notation([]byte(identification)) + ".",
	}
	selfTest = &wire.Command{
		Name: "self-test", Prefix: wire.CSI + "?", Final: "c",
		Doc: "A host starts the self-test by sending the identification back. " +
			"Faceplate warns and shows no test.",
		Numbers: []wire.Number{{Name: "n", List: true}},
	}
)

// identification gives the type of display, the firmware, the character set, the rows and the
// columns. It is assumed.
const identification = wire.CSI + "?2;00;2;2;20c"

func moveWithin(lastRow, lastCol int) *wire.Command {
	return &wire.Command{
		Name: "position cursor", Prefix: wire.CSI, Final: "H", Section: section,
		Doc: "Moves the cursor to a row and a column, both counted from 1. The cursor stops at the edge.",
		Numbers: []wire.Number{
			{Name: "row", Max: lastRow, Default: 1, Bias: 1},
			{Name: "col", Max: lastCol, Default: 1, Bias: 1, ColonIsTen: true}, // lcd4linux writes 10 as "0:"
		},
	}
}
