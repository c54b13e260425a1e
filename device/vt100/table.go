package vt100

import (
	"github.com/faceplate-hmi/faceplate/wire"
)

// A command's Section is its mnemonic, under which chapter 3 of DEC's VT100 User Guide lists it.
// The commands of later terminals have none.

const esc = string(wire.ESC)

var textBytes = wire.Range(' ', '~').Or(wire.Range(wire.DEL+1, 0xFF))

// shared are the commands of both emulations.
var shared = []*wire.Command{
	null, enquire, bell, backspace, tab, lineFeed, verticalTab, formFeed, carriageReturn, resume, pause,
	cancel, substitute, rubOut, identify, applicationKeypad, numericKeypad, enterANSI,
}

var ansiTable = wire.NewTable(wire.Table{
	Name: emulationANSI, Text: textBytes,
	Commands: append([]*wire.Command{
		moveTo, moveToHVP, cursorUp, cursorDown, cursorRight, cursorLeft, moveToColumn, moveToRow,
		index, nextLine, reverseIndex, setMargins, saveCursor, restoreCursor, saveCursorSCO, restoreCursorSCO,
		eraseToScreenEnd, eraseFromScreenStart, eraseScreen, eraseToRowEnd, eraseFromRowStart, eraseRow,
		insertRows, deleteRows, insertCharacters, deleteCharacters, eraseCharacters, setTab, clearTab, clearTabs,
		setAttributes, designateG0, designateG1, shiftOut, shiftIn,
		setModes, resetModes, setDECModes, resetDECModes, loadLEDs,
		askStatus, askCursor, askAttributes, alignmentTest, reset,
	}, shared...),
})

func plain(name, prefix, section, doc string) *wire.Command {
	return &wire.Command{Name: name, Prefix: prefix, Section: section, Doc: doc}
}

func sequence(name, final, section, doc string, numbers ...wire.Number) *wire.Command {
	return &wire.Command{Name: name, Prefix: wire.CSI, Final: final, Section: section, Doc: doc, Numbers: numbers}
}

// private returns the sequence with the marker of DEC's own modes.
func private(c *wire.Command) *wire.Command {
	c.Prefix += "?"
	return c
}

var (
	countNumber = wire.Number{Name: "count", Default: 1}
	modeNumbers = wire.Number{Name: "mode", List: true}
	rowNumber   = wire.Number{Name: "row", Default: 1, Bias: 1}
	// lcd4linux writes columns 10 and 20 as "0:" and "1:".
	colNumber = wire.Number{Name: "col", Default: 1, Bias: 1, ColonIsTen: true}
)

// The control characters.
var (
	null      = plain("fill", string(wire.NUL), "NUL", "Does nothing. Hosts send it to let time pass.")
	enquire   = plain("enquire", string(wire.ENQ), "ENQ", "Answers with the text of the setting answerback.")
	bell      = plain("bell", string(wire.BEL), "BEL", "Beeps.")
	backspace = plain("backspace", string(wire.BS), "BS",
		"Moves the cursor one column left. It stops at the edge.")
	tab = plain("tab", string(wire.HT), "HT",
		"Moves the cursor to the next tab stop, or to the last column if no stop follows.")
	lineFeed = plain("line feed", string(wire.LF), "LF",
		"Moves the cursor down, or scrolls at the bottom margin. "+
			"In mode 20 it also moves the cursor to the first column.")
	verticalTab    = plain("vertical tab", string(wire.VT), "VT", "Does the same as a line feed.")
	formFeed       = plain("form feed", string(wire.FF), "FF", "Does the same as a line feed.")
	carriageReturn = plain("carriage return", string(wire.CR), "CR", "Moves the cursor to the start of its row.")
	shiftOut       = plain("shift out", string(wire.SO), "SO", "Shows the text that follows in the character set G1.")
	shiftIn        = plain("shift in", string(wire.SI), "SI", "Shows the text that follows in the character set G0.")
	resume         = plain("resume sending", string(wire.XON), "XON", "Lets the terminal send again.")
	pause          = plain("pause sending", string(wire.XOFF), "XOFF",
		"Makes the terminal hold back its keys and answers until the host sends XON (DC1).")
	cancel = plain("cancel", string(wire.CAN), "CAN",
		"Cancels an escape sequence that the host has not finished.")
	substitute = plain("substitute", string(wire.SUB), "SUB", "Does the same as CAN.")
	rubOut     = plain("delete", string(wire.DEL), "DEL", "Does nothing.")
)

// The commands that move the cursor.
var (
	moveTo = sequence("move cursor", "H", "CUP",
		"Moves the cursor to a row and a column, both counted from 1. The cursor stops at the edge.",
		rowNumber, colNumber)
	moveToHVP = sequence("move cursor (HVP)", "f", "HVP",
		"Does the same as the command move cursor.", rowNumber, colNumber)
	moveToColumn = sequence("move to column", "G", "", "Moves the cursor to a column of the same row.", colNumber)
	moveToRow    = sequence("move to row", "d", "", "Moves the cursor to a row, and keeps its column.", rowNumber)
	cursorUp     = sequence("cursor up", "A", "CUU", "Moves the cursor up. It stops at the top margin.", countNumber)
	cursorDown   = sequence("cursor down", "B", "CUD",
		"Moves the cursor down. It stops at the bottom margin.", countNumber)
	cursorRight = sequence("cursor right", "C", "CUF", "Moves the cursor right. It stops at the edge.", countNumber)
	cursorLeft  = sequence("cursor left", "D", "CUB", "Moves the cursor left. It stops at the edge.", countNumber)
	index       = plain("index", esc+"D", "IND",
		"Moves the cursor down. At the bottom margin, the text scrolls up instead.")
	nextLine = plain("next line", esc+"E", "NEL",
		"Does the same as the command index, and moves the cursor to the first column.")
	reverseIndex = plain("reverse index", esc+"M", "RI",
		"Moves the cursor up. At the top margin, the text scrolls down instead.")
	setMargins = sequence("set margins", "r", "DECSTBM",
		"Limits scrolling to the rows from top to bottom, and moves the cursor home. "+
			"The range needs at least two rows. Without parameters, all rows scroll.",
		wire.Number{Name: "top", Default: 1}, wire.Number{Name: "bottom"})
	saveCursor = plain("save cursor", esc+"7", "DECSC",
		"Saves the cursor's position, the attributes, the character sets and mode ?6.")
	restoreCursor = plain("restore cursor", esc+"8", "DECRC",
		"Restores everything that the command save cursor saved.")
	saveCursorSCO    = plain("save cursor (SCO)", wire.CSI+"s", "", "Does the same as the command save cursor.")
	restoreCursorSCO = plain("restore cursor (SCO)", wire.CSI+"u", "", "Does the same as the command restore cursor.")
	setTab           = plain("set tab stop", esc+"H", "HTS", "Sets a tab stop in the cursor's column.")
	clearTab         = plain("clear tab stop", wire.CSI+"g", "TBC", "Clears the tab stop in the cursor's column.")
	clearTabs        = plain("clear all tab stops", wire.CSI+"3g", "TBC", "Clears every tab stop.")
)

// The commands that erase and edit.
var (
	eraseToScreenEnd = plain("erase to end of screen", wire.CSI+"J", "ED",
		"Blanks the screen from the cursor to its end.")
	eraseFromScreenStart = plain("erase from start of screen", wire.CSI+"1J", "ED",
		"Blanks the screen from its start up to and including the cursor.")
	eraseScreen       = plain("erase screen", wire.CSI+"2J", "ED", "Blanks the screen. The cursor does not move.")
	eraseToRowEnd     = plain("erase to end of row", wire.CSI+"K", "EL", "Blanks the row from the cursor to its end.")
	eraseFromRowStart = plain("erase from start of row", wire.CSI+"1K", "EL",
		"Blanks the row up to and including the cursor.")
	eraseRow   = plain("erase row", wire.CSI+"2K", "EL", "Blanks the cursor's row.")
	insertRows = sequence("insert rows", "L", "",
		"Inserts blank rows at the cursor, and moves the cursor to the first column. "+
			"It works only between the margins.", countNumber)
	deleteRows = sequence("delete rows", "M", "",
		"Deletes rows at the cursor, and moves the cursor to the first column. It works only between the margins.",
		countNumber)
	insertCharacters = sequence("insert blanks", "@", "",
		"Inserts blanks at the cursor, and pushes the rest of the row to the right.", countNumber)
	deleteCharacters = sequence("delete characters", "P", "",
		"Deletes characters at the cursor, and pulls the rest of the row to the left.", countNumber)
	eraseCharacters = sequence("erase characters", "X", "",
		"Blanks characters, starting at the cursor. The rest of the row does not move.", countNumber)
)

// The attributes of [setAttributes]. Those from 22 on are a later terminal's.
const (
	attributesOff, boldOn, underlineOn, blinkOn, reverseOn = 0, 1, 4, 5, 7
	boldOff, underlineOff, blinkOff, reverseOff            = 22, 24, 25, 27
)

// The character sets of [designateG0] and [designateG1]. The alternate sets need an optional ROM.
const setUK, setASCII, setGraphics, setAlternate, setAlternateGraphics = 'A', 'B', '0', '1', '2'

var setParam = []wire.Param{
	{Name: "set", Valid: wire.OneOf(setUK, setASCII, setGraphics, setAlternate, setAlternateGraphics)},
}

// The modes of [setModes].
const modeInsert, modeNoEcho, modeNewLine = 4, 12, 20

// The modes of [setDECModes].
const (
	modeCursorKeys = iota + 1
	modeANSI
	modeColumns
	modeSmoothScroll
	modeReverseScreen
	modeOrigin
	modeWrap
	modeRepeat
	modeInterlace
	modeShowCursor = 25
)

// The commands that set modes.
var (
	setAttributes = sequence("set attributes", "m", "SGR",
		"Makes the text that follows blink (5) or stop blinking (25), "+
			"and switches reverse video on (7) or off (27). 0 switches both off. "+
			"Bold (1, 22) and underline (4, 24) do not show.", wire.Number{Name: "attribute", List: true})
	designateG0 = &wire.Command{
		Name: "choose G0", Prefix: esc + "(", Params: setParam, Section: "SCS",
		Doc: `Chooses the character set G0: British ("A"), ASCII ("B" or "1") or line drawing ("0" or "2").`,
	}
	designateG1 = &wire.Command{
		Name: "choose G1", Prefix: esc + ")", Params: setParam, Section: "SCS",
		Doc: "Chooses the character set G1, with the same values as for G0.",
	}
	setModes    = sequence("set mode", "h", "SM", "Switches the listed modes on.", modeNumbers)
	resetModes  = sequence("reset mode", "l", "RM", "Switches the listed modes off.", modeNumbers)
	setDECModes = private(sequence("set DEC mode", "h", "SM",
		"Switches the listed DEC modes on. These are the modes with a question mark.", modeNumbers))
	resetDECModes = private(sequence("reset DEC mode", "l", "RM", "Switches the listed DEC modes off.", modeNumbers))
	loadLEDs      = sequence("load LEDs", "q", "DECLL",
		"Lights one of the LEDs 1 to 4. The value 0 switches all four off.",
		wire.Number{Name: "led", Max: ledCount, List: true})
	applicationKeypad = plain("application keypad", esc+"=", "DECKPAM",
		"Makes the keys whose names begin with kp send escape sequences.")
	numericKeypad = plain("numeric keypad", esc+">", "DECKPNM",
		"Makes the keys whose names begin with kp send their plain characters.")
	enterANSI     = plain("enter ANSI mode", esc+"<", "VT52", "Ends the VT52 emulation.")
	alignmentTest = plain("alignment test", esc+"#8", "DECALN", "Fills the screen with the letter E.")
	reset         = plain("reset", esc+"c", "RIS", "Returns the terminal to its power-on state.")
)

// The answers to the queries.
const (
	answerReady  = wire.CSI + "0n"
	answerCursor = wire.CSI + "%d;%dR"
	answerVT100  = wire.CSI + "?1;2c" // with the advanced video option, which blinking needs
	answerVT52   = esc + "/Z"
)

// The queries.
var (
	askStatus     = plain("query status", wire.CSI+"5n", "DSR", `Answers ESC "[0n".`)
	askCursor     = plain("query cursor", wire.CSI+"6n", "DSR", `Answers ESC "[" row ";" col "R".`)
	askAttributes = plain("query type", wire.CSI+"c", "DA", `Answers ESC "[?1;2c".`)
	identify      = plain("identify", esc+"Z", "DECID",
		`Does the same as the command query type. A VT52 answers ESC "/Z".`)
)
