package cfa

import (
	"math"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	glyphCount  = 8
	flashSize   = 16
	fanCount    = 4
	sensorCount = 32
	fullPower   = 100 // of the backlight, a fan or a pin
	allFans     = 1<<fanCount - 1
	allKeys     = 0x3F
	gpioModes   = 0x0F
	liveSlots   = 8
	liveKinds   = 3
)

// command makes a row. The data sheet has a section for each command, under its number.
func command(number byte, name, doc string, params ...wire.Param) *wire.Command {
	return &wire.Command{
		Name: name, Type: string([]byte{number}), Section: strconv.Itoa(int(number)), Doc: doc, Params: params,
	}
}

func upTo(name string, most int) wire.Param {
	return wire.Param{Name: name, Valid: wire.Range(0, byte(most))}
}

func anyByte(name string) wire.Param { return upTo(name, math.MaxUint8) }

func optional(p wire.Param) wire.Param {
	p.Optional = true
	return p
}

func withData(c *wire.Command, syntax string, least, most int) *wire.Command {
	c.Payload = &wire.Payload{Syntax: syntax, Min: least, Max: most}
	return c
}

func withText(c *wire.Command, least, most int) *wire.Command {
	c.Payload = &wire.Payload{Syntax: "text", Text: true, Min: least, Max: most}
	return c
}

// The commands that both models have in the same form.
var (
	ping       = withData(command(0, "ping", "Answers with the same data."), "data", 0, 16)
	askVersion = command(1, "query version", "Answers with the model's name and the value of the setting version.")
	writeFlash = withData(command(2, "write user flash",
		"Stores 16 bytes of the host's own data, which survive a restart."), "data", flashSize, flashSize)
	readFlash = command(3, "read user flash", "Answers with the 16 bytes of the user flash.")
	storeBoot = command(4, "store boot state", "Stores the screen and the settings for the next start.")
	restart   = withData(command(5, "restart",
		"Restarts the display if the three bytes of the code are 8, 18 and 99, in decimal."), "code", 3, 3)
	clearScreen = command(6, "clear screen", "Blanks the screen and moves the cursor home.")
	defineGlyph = withData(command(9, "define glyph",
		"Defines the custom character n. Eight bytes give its rows of dots from the top.",
		upTo("n", glyphCount-1)), "rows", lcd.GlyphHeight, lcd.GlyphHeight)
	readMemory = command(10, "read display memory",
		"Answers with the address and the 8 bytes that start there. Custom characters start at 40h, and text at 80h.",
		wire.Param{Name: "address", Valid: wire.Range(glyphMemory, math.MaxUint8)})
	setBacklight = command(14, "backlight",
		"Sets the brightness of the backlight. 0 switches it off.", upTo("percent", fullPower))
	toController = command(22, "write to controller",
		"Faceplate answers and warns. The screen does not change.",
		upTo("register", 2), anyByte("value"))
	setKeyReports = command(23, "key reports",
		"Selects the keys whose presses and releases the display reports without being asked.",
		upTo("presses", allKeys), upTo("releases", allKeys))
	pollKeys = command(24, "poll keys",
		"Answers with three bytes: the keys that are down, the keys pressed since the last poll, and the "+
			"keys released since then.")
	setATX = command(28, "ATX functions",
		"Faceplate keeps the functions for the command query status, but switches no power supply.",
		anyByte("functions"), optional(anyByte("pulse")))
	setWatchdog = command(29, "watchdog",
		"Starts a countdown that the command query status reports. Faceplate never resets the host.",
		anyByte("seconds"))
	askStatus = command(30, "query status", "Answers with 15 bytes of settings.")
	setBaud   = command(33, "baud rate",
		"Answers at the old baud rate, and then changes to 19200 (0) or 115200 baud (1).",
		upTo("rate", len(bauds)-1))

	bauds = []int{19200, 115200}
)

// The codes of the command restart.
const restartDisplay, resetHost, switchHostOff = "\x08\x12\x63", "\x0C\x1C\x61", "\x03\x0B\x5F"

// The addresses of the command readMemory.
const glyphMemory, textMemory, textMemorySize = 0x40, 0x80, 0x80

// The commands of the 633 alone.
var (
	writeTopRow    = withText(command(7, "write top row", "Replaces the top row."), 16, 16)
	writeBottomRow = withText(command(8, "write bottom row", "Replaces the bottom row."), 16, 16)
	setFanReports  = command(16, "fan reports",
		"Selects the fans that the display reports twice a second. Faceplate reports each fan as stopped.",
		upTo("fans", allFans))
	setFanPower = command(17, "fan power", "Sets each fan's power in percent.",
		upTo("fan1", fullPower), upTo("fan2", fullPower), upTo("fan3", fullPower), upTo("fan4", fullPower))
	askSensor = command(18, "query 1-Wire device",
		"Answers with n and 8 zeros, which means that no device is connected.",
		upTo("n", sensorCount-1))
	setSensorReports = withData(command(19, "temperature reports",
		"Answers with an error packet if the host selects a sensor, because none is connected."),
		"sensors", 4, 4)
	oneWire = withData(command(20, "1-Wire transaction",
		"Answers with an error packet, because no device is connected.",
		upTo("n", sensorCount), upTo("count", 14)), "data", 0, 14)
	setLiveDisplay = withData(command(21, "live display",
		"Faceplate answers, but draws no live reading. It warns if the kind is not 0.",
		upTo("slot", liveSlots-1), upTo("kind", liveKinds-1)), "details", 0, 5)
	setFailSafe = command(25, "fan fail-safe",
		"Faceplate keeps the selected fans for the command query fans. The fail-safe never acts.",
		upTo("fans", allFans), anyByte("time"))
	setGlitchDelay = withData(command(26, "fan glitch delay",
		"Faceplate keeps the delays for the command query status."), "delays", fanCount, fanCount)
	askFans = command(27, "query fans",
		"Answers with each fan's power, and with the fans that are selected for the fail-safe.")
)

// protocol is a model's table, with the commands whose limits depend on the model.
type protocol struct {
	table                                                     *wire.Table
	moveTo, setCursor, setContrast, writeAt, setPin, queryPin *wire.Command
}

func newProtocol(v *variant, own ...*wire.Command) protocol {
	col, row, pin := upTo("col", v.cols-1), upTo("row", v.rows-1), upTo("pin", v.pins-1)
	p := protocol{
		moveTo: command(11, "move cursor", "Moves the cursor to a column and a row, both counted from 0.", col, row),
		setCursor: command(12, "cursor style",
			"Selects no cursor (0), a block (1), an underline (2) or both (3). The CFA635 also has a style 4, "+
				"which Faceplate draws as a block.",
			upTo("style", v.cursorStyles-1)),
		setContrast: command(13, "contrast", "Sets the contrast. 0 is the lightest.", upTo("level", v.mostContrast)),
		writeAt: withText(command(31, "write text",
			"Writes text, starting at a column and a row. The cursor does not move.", col, row), 1, v.cols),
		setPin: command(34, "set pin", "Sets the level of a pin or an LED, in percent.",
			pin, upTo("level", fullPower), optional(upTo("mode", gpioModes))),
		queryPin: command(35, "query pin", "Answers with the pin, its state, its level and its mode.", pin),
	}
	commands := append([]*wire.Command{
		ping, askVersion, writeFlash, readFlash, storeBoot, restart, clearScreen, defineGlyph, readMemory,
		setBacklight, toController, setKeyReports, pollKeys, setATX, setWatchdog, askStatus, setBaud,
		p.moveTo, p.setCursor, p.setContrast, p.writeAt, p.setPin, p.queryPin,
	}, own...)
	slices.SortFunc(commands, func(a, b *wire.Command) int { return int(a.Type[0]) - int(b.Type[0]) })
	p.table = wire.NewTable(wire.Table{Name: v.name, Frame: frame, Commands: commands})
	return p
}
