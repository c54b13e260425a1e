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
	moveTo      = command("G", "move cursor", "USB 2.6.5",
		"Moves the cursor to a column and a row. The top left cell is sent as 01h 01h.", colParam, rowParam)
	home     = command("H", "cursor home", "USB 2.6.6", "Moves the cursor to the top left.")
	moveLeft = command("L", "cursor left", "",
		"Moves the cursor one cell back. From the first cell it goes to the last.")
	moveRight = command("M", "cursor right", "",
		"Moves the cursor one cell forward. From the last cell it goes to the first.")
	wrapOn  = command("C", "line wrap on", "USB 2.6.1", "Makes text continue in the next row when a row is full.")
	wrapOff = command("D", "line wrap off", "USB 2.6.2",
		"Switches line wrap off. The setting past-row-end then decides what happens when a row is full.")
	scrollOn = command("Q", "auto scroll on", "USB 2.6.3",
		"Makes the screen scroll up when text fills the last cell.")
	scrollOff = command("R", "auto scroll off", "USB 2.6.4",
		"Makes text continue in the first cell after it has filled the last cell.")

	underlineOn  = command("J", "underline cursor on", "USB 2.6.7", "Shows the underline cursor.")
	underlineOff = command("K", "underline cursor off", "lcd4linux", "Hides the underline cursor.")
	blockOn      = command("S", "block cursor on", "", "Shows the blinking block.")
	blockOff     = command("T", "block cursor off", "lcd4linux", "Hides the blinking block.")
)

// Glyphs, and what is drawn with them.
var (
	defineGlyph = withPayload(command("N", "define character", "VK204 5.1.6",
		"Defines one of the custom characters 00h to 07h. "+
			"Eight bytes give its rows from the top, with the leftmost dot in bit 4.",
		upTo("n", glyphCount-1)), "rows", lcd.GlyphHeight)
	initWideBars = command("v", "prepare wide vertical bars", "LK204 7.6",
		"Replaces the custom characters with the pieces of these bars.")
	initNarrowBars = command("s", "prepare narrow vertical bars", "LK204 7.6",
		"Replaces the custom characters with the pieces of these bars.")
	verticalBar = command("=", "vertical bar", "VK204 5.1.3",
		"Draws a bar up from the bottom of a column, and blanks the column above it. The height is in dots.",
		colParam, upTo("height", rows*lcd.GlyphHeight))
	initHorizontalBars = command("h", "prepare horizontal bars", "VK204 5.1.4",
		"Replaces the custom characters with the pieces of these bars.")
	horizontalBar = command("|", "horizontal bar", "VK204 5.1.5",
		"Draws a bar to the right (direction 0) or to the left (direction 1). The length is in dots.",
		colParam, rowParam, upTo("direction", 1), upTo("length", cols*lcd.GlyphWidth))
	initLargeDigits = command("n", "prepare large digits", "LK204 7.6",
		"Replaces the custom characters with the pieces of large digits.")
	largeDigit = command("#", "large digit", "LK204 7.6",
		"Draws a digit that is three columns wide, and leaves the cursor at its bottom right.",
		wire.Param{Name: "col", Valid: wire.Range(1, cols-digitWidth+1), Bias: 1}, upTo("digit", byte(len(digits)-1)))
)

// The backlight and the outputs.
var (
	backlightOn = command("B", "backlight on", "LK402 7.1",
		"Switches the backlight on for that many minutes. With 0 it stays on.", anyByte("minutes"))
	backlightOff   = command("F", "backlight off", "LK402 7.2", "Switches the backlight off.")
	setBrightness  = command("\x99", "brightness", "LK402 7.3", "Sets the backlight's brightness.", anyByte("level"))
	saveBrightness = command("\x98", "save brightness", "LK402 7.4",
		"Sets the brightness, and stores it in the EEPROM.", anyByte("level"))
	setContrast  = command("P", "contrast", "LK402 7.5", "Sets the contrast.", anyByte("level"))
	saveContrast = command("\x91", "save contrast", "LK402 7.6",
		"Sets the contrast, and stores it in the EEPROM.", anyByte("level"))
	outputOff = command("V", "output off", "VK204 6.1.5", "Switches a general-purpose output off.", gpoParam)
	outputOn  = command("W", "output on", "VK204 6.1.6", "Switches a general-purpose output on.", gpoParam)
)

// The keypad.
var (
	transmitOn  = command("A", "auto transmit on", "VK204 4.5.3", "Sends each key as it is pressed.")
	transmitOff = command("O", "auto transmit off", "VK204 4.5.4",
		"Makes the display keep up to 10 keys until the host polls for them.")
	pollKeypad = command("&", "poll keypad", "LK202 4.5.6",
		"Answers with the oldest waiting key, or with 00h if no key waits. Bit 7 is set if more keys wait.")
	clearKeys = command("E", "clear key buffer", "VK204 4.5.5", "Discards the keys that wait for a poll.")
	repeatOn  = command("~", "auto repeat on", "GLK 5.5",
		"In mode 0, a key repeats while it is held. In mode 1, a key sends a second code when it is released.",
		upTo("mode", 1))
	repeatOff   = command("`", "auto repeat off", "VK204 4.5.2", "Makes each press send one code.")
	setDebounce = command("U", "debounce time", "LK202 4.5.7",
		"Does nothing, because Faceplate's keys have no contacts that bounce.",
		anyByte("time"))
	assignCodes = withPayload(command("\xD5", "assign key codes", "GLK 9.9",
		"Stores 25 codes for the presses of the keys A to Y, and then 25 for their releases."), "codes", 2*keyCount)
)

// The module itself.
var (
	remember = command("\x93", "remember", "USB 5.1.1",
		"While remember is on (1), each command that changes a setting also stores the new value in the EEPROM.",
		upTo("on", 1))
	setStartupScreen = withPayload(command("@", "start-up screen", "LCD4041 page 25",
		"Stores the 80 characters that are shown at power-on."), "text", rows*cols)
	setBaud = command("9", "baud rate", "VK204-USB 4.3", "Changes the baud rate at once, and stores it in the EEPROM.",
		wire.Param{Name: "speed", Valid: wire.OneOf(slices.Collect(maps.Keys(bauds))...)})
	setI2CAddress = command("3", "I2C address", "LCD4041 page 25", "Does nothing on a serial line.", anyByte("address"))
	flowControlOn = command(":", "flow control on", "LK202 6.2.1",
		"Does nothing, because Faceplate's receive buffer never fills.",
		anyByte("full"), anyByte("empty"))
	flowControlOff = command(";", "flow control off", "LK202 6.2", "Does nothing.")

	readType    = command("7", "read module type", "VK204 6.1.7", "Answers with 09h, which stands for the LK204-25.")
	readVersion = command("6", "read version", "LK202 6.1.18",
		"Answers with the value of the setting version, in one byte.")
	readSerial = command("5", "read serial number", "LK202 6.1.17", "Answers with the serial number, in two bytes.")
	setSerial  = command("4", "set serial number", "LK202 6.1.16",
		"Stores a serial number if the display has none yet. It then answers with the stored number.",
		anyByte("high"), anyByte("low"))
)
