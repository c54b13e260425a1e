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
	dim = controlCode(wire.EOT, logicSection, "brightness", "20h, 40h, 60h and FFh select 20, 40, 60 and 100 percent.",
		wire.Param{Name: "n", Valid: wire.OneOf([]byte(dimLevels)...)})
	backspace = controlCode(wire.BS, logicSection, "backspace", "Moves the cursor left, and erases that cell.")
	tab       = controlCode(wire.HT, logicSection, "horizontal tab",
		"Moves the cursor right as a character does, but erases nothing.")
	lineFeed = controlCode(wire.LF, logicSection, "line feed",
		"Moves the cursor to the other row. In vertical mode the lower row scrolls up instead.")
	carriageReturn = controlCode(wire.CR, logicSection, "carriage return", "Moves the cursor to the start of its row.")
	digitSelect    = controlCode(wire.DLE, logicSection, "display position",
		"Places the cursor. The lower row begins at 20.", wire.Param{Name: "n", Valid: wire.Range(0, cells-1)})
	normalMode   = controlCode(wire.DC1, logicSection, "normal mode", "The first cell follows the last.")
	verticalMode = controlCode(wire.DC2, logicSection, "vertical mode", "Text in the last cell scrolls the screen.")
	cursorOn     = controlCode(wire.DC3, logicSection, "cursor on", "Shows the cursor.")
	cursorOff    = controlCode(wire.DC4, logicSection, "cursor off", "Hides the cursor.")
	reset        = controlCode(wire.US, logicSection, "reset", "Blanks the screen and restores the power-on state.")
)

// The commands of Logic Controls alone.
var (
	loadFont = controlCode(wire.ETX, logicSection, "download font",
		"Replaces a character. Its 35 dots follow row by row, from bit 0 of the first byte.",
		glyphParams(wire.Range(' ', wire.DEL))...)

	scrollUpperLeft  = scrollCommand("scroll", string(wire.ENQ), "upper", "left")
	scrollLowerLeft  = scrollCommand("scroll", esc+string(wire.ACK), "lower", "left")
	scrollUpperRight = scrollCommand("scroll", esc+string(wire.BEL), "upper", "right")
	scrollLowerRight = scrollCommand("scroll", esc+string(wire.VT), "lower", "right")
	partsUpperLeft   = scrollCommand("smart scroll", esc+string(wire.NAK), "upper", "left")
	partsLowerLeft   = scrollCommand("smart scroll", esc+string(wire.SYN), "lower", "left")
	partsUpperRight  = scrollCommand("smart scroll", esc+string(wire.DC3), "upper", "right")
	partsLowerRight  = scrollCommand("smart scroll", esc+string(wire.DC4), "lower", "right")

	showClock = &wire.Command{
		Name: "clock", Prefix: esc + string(wire.SUB), Section: logicSection, Params: timeParams,
		Doc: "Sets a 12-hour clock and shows it in the lower row.",
	}
	selectPage = &wire.Command{
		Name: "select font code", Prefix: esc + "%", Section: logicSection,
		Params: []wire.Param{{Name: "n", Valid: wire.Range(0, byte(len(pages)-1))}},
		Doc:    "1 to 6 select the code pages 437, 850, 858, 863, 865 and 852.",
	}
)

func scrollCommand(kind, prefix, row, direction string) *wire.Command {
	return &wire.Command{
		Name: kind + " " + row + " row " + direction, Prefix: prefix, Payload: line, Section: logicSection,
		Doc: "Keeps a message moving " + direction + " through the " + row + " row.",
	}
}

// The commands of UTC alone.
var (
	clearToRowEnd = controlCode(wire.CAN, utcSection, "clear to end of line", "Blanks the row from the cursor on.")
	clearToEnd    = controlCode(wire.EM, utcSection, "clear to end of display", "Blanks all from the cursor on.")
	startFlashing = controlCode(wire.FS, utcSection, "flashing text start", "The text that follows blinks.")
	stopFlashing  = controlCode(wire.GS, utcSection, "flashing text stop", "The text that follows is steady.")
	clearAll      = controlCode(wire.RS, utcSection, "home and clear", "Blanks the screen and moves the cursor home.")
	enhancedMode  = &wire.Command{
		Name: "enhanced mode", Prefix: esc + "d", Section: "CD5220 6.2",
		Doc: "Raises a warning, since only the standard mode is emulated.",
	}
)
