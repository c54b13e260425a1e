package pole

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Logic Controls and UTC have their control codes in common, and each adds some of its own.
var (
	logic = wire.NewTable(wire.Table{Name: "logic", Text: characters, Commands: slices.Concat(
		controlCodes, []*wire.Command{
			loadFont, scrollUpperLeft, scrollLowerLeft, scrollUpperRight, scrollLowerRight,
			partsUpperLeft, partsLowerLeft, partsUpperRight, partsLowerRight, showClock, selectPage,
		})})
	utc = wire.NewTable(wire.Table{Name: "utc", Text: characters, Commands: slices.Concat(
		controlCodes, []*wire.Command{clearToRowEnd, clearToEnd, startFlashing, stopFlashing, clearAll, enhancedMode})})

	controlCodes = []*wire.Command{
		dim, backspace, tab, lineFeed, carriageReturn, digitSelect,
		normalMode, verticalMode, cursorOn, cursorOff, reset,
	}
)

const (
	logicSection, utcSection = "LDX9 8.1.1", "UTC 3100 A"

	esc = string(wire.ESC)
	// dimLevels has the parameter of dim for each value of the brightness.
	dimLevels = "\x20\x40\x60\xFF"
	// A glyph has seven rows of dots, which fit in five bytes.
	glyphRows, glyphBytes = 7, 5
	// partSeparator stands between the parts of a smart message.
	partSeparator = wire.FS
)

// pages is indexed by the parameter of selectPage. No chart of the maker's own page 0 was found.
var pages = []*lcd.Charset{lcd.PC437, lcd.PC437, lcd.PC850, lcd.PC858, lcd.PC863, lcd.PC865, lcd.PC852}

var (
	line = wire.Until("text CR", wire.CR).AsText()
	// timeParams is hh:mm in ASCII digits.
	timeParams = []wire.Param{digit("h", '2'), digit("h", '9'), fixed(':'), digit("m", '5'), digit("m", '9')}
)

func digit(name string, highest byte) wire.Param {
	return wire.Param{Name: name, Valid: wire.Range('0', highest), Bias: '0'}
}

// fixed is a byte that stands among or after the parameters and never varies.
func fixed(b byte) wire.Param {
	return wire.Param{Name: wire.Notation([]byte{b}), Valid: wire.OneOf(b)}
}

func glyphParams(codes wire.ByteSet) []wire.Param {
	params := []wire.Param{{Name: "code", Valid: codes}}
	for i := range glyphBytes {
		params = append(params, wire.Param{Name: fmt.Sprint("p", i+1), Valid: wire.Range(0, 0xFF)})
	}
	return params
}

func controlCode(code rune, section, name, doc string, params ...wire.Param) *wire.Command {
	return &wire.Command{Name: name, Prefix: string(code), Section: section, Doc: doc, Params: params}
}

var (
	dim = controlCode(wire.EOT, logicSection, "brightness",
		"Sets the brightness to 20 (20h), 40 (40h), 60 (60h) or 100 percent (FFh).",
		wire.Param{Name: "n", Valid: wire.OneOf([]byte(dimLevels)...)})
	backspace = controlCode(wire.BS, logicSection, "backspace", "Moves the cursor left, and erases that cell.")
	tab       = controlCode(wire.HT, logicSection, "horizontal tab",
		"Moves the cursor right as a character does, but erases nothing.")
	lineFeed = controlCode(wire.LF, logicSection, "line feed",
		"Moves the cursor to the other row. If it is in the lower row in vertical mode, the text scrolls up instead.")
	carriageReturn = controlCode(wire.CR, logicSection, "carriage return", "Moves the cursor to the start of its row.")
	digitSelect    = controlCode(wire.DLE, logicSection, "display position",
		"Moves the cursor to a cell, counted from 0. The lower row begins at cell 20 (14h).",
		wire.Param{Name: "n", Valid: wire.Range(0, cells-1)})
	normalMode = controlCode(wire.DC1, logicSection, "normal mode",
		"Makes text continue in the first cell after it has filled the last cell.")
	verticalMode = controlCode(wire.DC2, logicSection, "vertical mode",
		"Makes the screen scroll up when text fills the last cell.")
	cursorOn  = controlCode(wire.DC3, logicSection, "cursor on", "Shows the cursor.")
	cursorOff = controlCode(wire.DC4, logicSection, "cursor off", "Hides the cursor.")
	reset     = controlCode(wire.US, logicSection, "reset", "Blanks the screen and restores the power-on state.")
)

// The commands of Logic Controls alone.
var (
	loadFont = controlCode(wire.ETX, logicSection, "download font",
		"Gives a character a new shape. The bytes p1 to p5 hold its 35 dots row by row, starting at bit 0 of p1.",
		glyphParams(wire.Range(' ', wire.DEL))...)

	scrollUpperLeft  = scrollCommand("scroll", string(wire.ENQ), "upper", "left")
	scrollLowerLeft  = scrollCommand("scroll", esc+string(wire.ACK), "lower", "left")
	scrollUpperRight = scrollCommand("scroll", esc+string(wire.BEL), "upper", "right")
	scrollLowerRight = scrollCommand("scroll", esc+string(wire.VT), "lower", "right")
	partsUpperLeft   = smartScrollCommand(esc+string(wire.NAK), "upper", "left")
	partsLowerLeft   = smartScrollCommand(esc+string(wire.SYN), "lower", "left")
	partsUpperRight  = smartScrollCommand(esc+string(wire.DC3), "upper", "right")
	partsLowerRight  = smartScrollCommand(esc+string(wire.DC4), "lower", "right")

	showClock = &wire.Command{
		Name: "clock", Prefix: esc + string(wire.SUB), Section: logicSection, Params: timeParams,
		Doc: "Sets a 12-hour clock and shows it in the lower row.",
	}
	selectPage = &wire.Command{
		Name: "select font code", Prefix: esc + "%", Section: logicSection,
		Params: []wire.Param{{Name: "n", Valid: wire.Range(0, byte(len(pages)-1))}},
		Doc:    "The values 1 to 6 select the code pages 437, 850, 858, 863, 865 and 852.",
	}
)

func scrollCommand(kind, prefix, row, direction string) *wire.Command {
	return &wire.Command{
		Name: kind + " " + row + " row " + direction, Prefix: prefix, Payload: line, Section: logicSection,
		Doc: "Scrolls a message " + direction + " through the " + row + " row, again and again.",
	}
}

func smartScrollCommand(prefix, row, direction string) *wire.Command {
	c := scrollCommand("smart scroll", prefix, row, direction)
	c.Doc += " The byte FS divides the message into parts."
	return c
}

// The commands of UTC alone.
var (
	clearToRowEnd = controlCode(wire.CAN, utcSection, "clear to end of line",
		"Blanks the row from the cursor to its end.")
	clearToEnd = controlCode(wire.EM, utcSection, "clear to end of display",
		"Blanks the screen from the cursor to its end.")
	startFlashing = controlCode(wire.FS, utcSection, "flashing text start", "Makes the text that follows blink.")
	stopFlashing  = controlCode(wire.GS, utcSection, "flashing text stop",
		"Shows the text that follows without blinking.")
	clearAll     = controlCode(wire.RS, utcSection, "home and clear", "Blanks the screen and moves the cursor home.")
	enhancedMode = &wire.Command{
		Name: "enhanced mode", Prefix: esc + "d", Section: "CD5220 6.2",
		Doc: "Faceplate warns and stays in the standard mode.",
	}
)
