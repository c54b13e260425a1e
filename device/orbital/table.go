package orbital

import (
	"maps"
	"slices"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A section begins with the short name of a manual, which docs/models/lk204-25.md explains.
var table = wire.NewTable(wire.Table{
	Name: "orbital",
	Text: wire.AnyByte,
	Commands: []*wire.Command{
		backspace, lineFeed, formFeed, carriageReturn,
		clearScreen, moveTo, home, moveLeft, moveRight, wrapOn, wrapOff, scrollOn, scrollOff,
		underlineOn, underlineOff, blockOn, blockOff,
		defineGlyph, initWideBars, initNarrowBars, verticalBar, initHorizontalBars, horizontalBar,
		initLargeDigits, largeDigit,
		backlightOn, backlightOff, setBrightness, saveBrightness, setContrast, saveContrast, outputOff, outputOn,
		transmitOn, transmitOff, pollKeypad, clearKeys, repeatOn, repeatOff, setDebounce, assignCodes,
		remember, setStartupScreen, setBaud, setI2CAddress, flowControlOn, flowControlOff,
		readType, readVersion, readSerial, setSerial,
	},
})

const (
	prefix = "\xFE"

	rows, cols  = 4, 20
	glyphCount  = 8
	outputCount = 6
	keypadSide  = 5
	keyCount    = keypadSide * keypadSide
	bufferSize  = 80

	moduleType = 0x09 // VK204 6.1.7
	solidBlock = 0xFF // in the character ROM
)

// bauds has the speed for each parameter of setBaud.
var bauds = map[byte]int{
	0x53: 1200, 0x29: 2400, 0xCF: 4800, 0x67: 9600, 0x33: 19200, 0x22: 28800, 0x19: 38400, 0x10: 57600, 0x08: 115200,
}

var (
	colParam = wire.Param{Name: "col", Valid: wire.Range(1, cols), Bias: 1}
	rowParam = wire.Param{Name: "row", Valid: wire.Range(1, rows), Bias: 1}
	gpoParam = wire.Param{Name: "n", Valid: wire.Range(1, outputCount)}
)

func upTo(name string, most byte) wire.Param {
	return wire.Param{Name: name, Valid: wire.Range(0, most)}
}
func anyByte(name string) wire.Param { return wire.Param{Name: name, Valid: wire.AnyByte} }

// command returns the row for the prefix and a code.
func command(code, name, section, doc string, params ...wire.Param) *wire.Command {
	return &wire.Command{Name: name, Prefix: prefix + code, Section: section, Doc: doc, Params: params}
}

// withPayload gives c a payload of a fixed size.
func withPayload(c *wire.Command, syntax string, size int) *wire.Command {
	c.Payload = &wire.Payload{Syntax: syntax, More: func(args []byte) int { return len(c.Params) + size - len(args) }}
	return c
}

// Text and the cursor.
var (
	backspace = &wire.Command{
		Name: "backspace", Prefix: string(wire.BS), Doc: "Moves the cursor left and blanks that cell.",
	}
	lineFeed = &wire.Command{
		Name: "line feed", Prefix: string(wire.LF), Doc: "Moves the cursor to the start of the next row.",
	}
	formFeed = &wire.Command{
		Name: "form feed", Prefix: string(wire.FF), Doc: "Blanks the screen and moves the cursor home.",
	}
	carriageReturn = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Doc: "Moves the cursor to the start of its row.",
	}

	clearScreen = command("X", "clear screen", "USB 5.1.2", "Blanks the screen and moves the cursor home.")
	moveTo      = command("G", "move cursor", "USB 2.6.5", "Places the cursor.", colParam, rowParam)
	home        = command("H", "cursor home", "USB 2.6.6", "Moves the cursor to the top left.")
	moveLeft    = command("L", "cursor left", "", "Moves the cursor back, from the first cell to the last.")
	moveRight   = command("M", "cursor right", "", "Moves the cursor on, from the last cell to the first.")
	wrapOn      = command("C", "line wrap on", "USB 2.6.1", "Lets text run on into the next row.")
	wrapOff     = command("D", "line wrap off", "USB 2.6.2", "Leaves the end of a row to the setting past-row-end.")
	scrollOn    = command("Q", "auto scroll on", "USB 2.6.3", "Makes a character in the last cell scroll the screen.")
	scrollOff   = command("R", "auto scroll off", "USB 2.6.4", "Lets text run on from the last cell to the first.")

	underlineOn  = command("J", "underline cursor on", "USB 2.6.7", "Shows the underline cursor.")
	underlineOff = command("K", "underline cursor off", "lcd4linux", "Hides the underline cursor.")
	blockOn      = command("S", "block cursor on", "", "Shows the blinking block.")
	blockOff     = command("T", "block cursor off", "lcd4linux", "Hides the blinking block.")
)

// Glyphs, and what is drawn with them.
var (
	defineGlyph = withPayload(command("N", "define character", "VK204 5.1.6",
		"Shapes one of the characters 00h to 07h: eight rows from the top, with the leftmost dot in bit 4.",
		upTo("n", glyphCount-1)), "rows", lcd.GlyphHeight)
	initWideBars   = command("v", "prepare wide vertical bars", "LK204 7.6", "Replaces the glyphs for such bars.")
	initNarrowBars = command("s", "prepare narrow vertical bars", "LK204 7.6", "Replaces the glyphs for such bars.")
	verticalBar    = command("=", "vertical bar", "VK204 5.1.3",
		"Fills a column from the bottom to a height in dots, and blanks the rest of it.",
		colParam, upTo("height", rows*lcd.GlyphHeight))
	initHorizontalBars = command("h", "prepare horizontal bars", "VK204 5.1.4", "Replaces the glyphs for such bars.")
	horizontalBar      = command("|", "horizontal bar", "VK204 5.1.5",
		"Draws a bar with a length in dots, to the right (0) or to the left (1).",
		colParam, rowParam, upTo("direction", 1), upTo("length", cols*lcd.GlyphWidth))
	initLargeDigits = command("n", "prepare large digits", "LK204 7.6", "Replaces the glyphs for large digits.")
	largeDigit      = command("#", "large digit", "LK204 7.6",
		"Draws a digit over three columns, and leaves the cursor at its bottom right.",
		wire.Param{Name: "col", Valid: wire.Range(1, cols-digitWidth+1), Bias: 1}, upTo("digit", byte(len(digits)-1)))
)

// The backlight and the outputs.
var (
	backlightOn = command("B", "backlight on", "LK402 7.1",
		"Lights the display for some minutes, or with 0 for ever.", anyByte("minutes"))
	backlightOff   = command("F", "backlight off", "LK402 7.2", "Switches the backlight off.")
	setBrightness  = command("\x99", "brightness", "LK402 7.3", "Sets the backlight's brightness.", anyByte("level"))
	saveBrightness = command("\x98", "save brightness", "LK402 7.4", "Sets and stores it.", anyByte("level"))
	setContrast    = command("P", "contrast", "LK402 7.5", "Sets the contrast.", anyByte("level"))
	saveContrast   = command("\x91", "save contrast", "LK402 7.6", "Sets and stores it.", anyByte("level"))
	outputOff      = command("V", "output off", "VK204 6.1.5", "Switches a general-purpose output off.", gpoParam)
	outputOn       = command("W", "output on", "VK204 6.1.6", "Switches a general-purpose output on.", gpoParam)
)

// The keypad.
var (
	transmitOn  = command("A", "auto transmit on", "VK204 4.5.3", "Sends each key as it is pressed.")
	transmitOff = command("O", "auto transmit off", "VK204 4.5.4", "Keeps up to 10 keys until the host polls.")
	pollKeypad  = command("&", "poll keypad", "LK202 4.5.6",
		"Answers the oldest key, with bit 7 set if more wait, or 00h if there is none.")
	clearKeys = command("E", "clear key buffer", "VK204 4.5.5", "Drops the keys that wait.")
	repeatOn  = command("~", "auto repeat on", "GLK 5.5",
		"Makes a held key repeat (0), or send another code as it comes up (1).", upTo("mode", 1))
	repeatOff   = command("`", "auto repeat off", "VK204 4.5.2", "Makes each press send one code.")
	setDebounce = command("U", "debounce time", "LK202 4.5.7", "Does nothing: these keys do not bounce.",
		anyByte("time"))
	assignCodes = withPayload(command("\xD5", "assign key codes", "GLK 9.9",
		"Stores 25 codes for the presses of the keys A to Y, and then 25 for their releases."), "codes", 2*keyCount)
)

// The module itself.
var (
	remember = command("\x93", "remember", "USB 5.1.1",
		"While it is on (1), each command that changes a setting also stores it.", upTo("on", 1))
	setStartupScreen = withPayload(command("@", "start-up screen", "LCD4041 page 25",
		"Stores the 80 characters that are shown at power-on."), "text", rows*cols)
	setBaud = command("9", "baud rate", "VK204-USB 4.3", "Changes the line's speed at once, and stores it.",
		wire.Param{Name: "speed", Valid: wire.OneOf(slices.Collect(maps.Keys(bauds))...)})
	setI2CAddress = command("3", "I2C address", "LCD4041 page 25", "Does nothing on a serial line.", anyByte("address"))
	flowControlOn = command(":", "flow control on", "LK202 6.2.1", "Does nothing: the receive buffer never fills.",
		anyByte("full"), anyByte("empty"))
	flowControlOff = command(";", "flow control off", "LK202 6.2", "Does nothing.")

	readType    = command("7", "read module type", "VK204 6.1.7", "Answers 09h.")
	readVersion = command("6", "read version", "LK202 6.1.18", "Answers the setting version, in one byte.")
	readSerial  = command("5", "read serial number", "LK202 6.1.17", "Answers the serial number, in two bytes.")
	setSerial   = command("4", "set serial number", "LK202 6.1.16",
		"Stores a serial number if there is none yet, and answers the one that is stored.",
		anyByte("high"), anyByte("low"))
)
