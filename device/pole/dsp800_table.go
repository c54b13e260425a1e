package pole

import "github.com/faceplate-hmi/faceplate/wire"

// A DSP800 command is EOT, SOH, a letter, parameters and ETB. The rows are plain commands and not
// packets, because a parameter may have the value of ETB.
const (
	packetStart   = string(wire.EOT) + string(wire.SOH)
	dspSection    = "CD5220 6.6"
	starSection   = "SCD122U 6.1"
	layerCount    = 5
	nationalSets  = 11
	printerDevice = 1
	displayDevice = 2
)

// The bits of the demo's mode.
const (
	demoHorizontal = 1 << iota
	demoVertical
	demoModes = iota
)

// The parameters of flashScreen that do not blink.
const steady, dark = 0, 0xFF

var dsp800 = wire.NewTable(wire.Table{Name: "dsp800", Text: characters, Commands: []*wire.Command{
	selectCountry, setPosition, clearRange, saveLayer, playDemo, setBrightness, flashScreen, defineCharacter,
	deleteCharacter, selectDevice, initialize, selfTest, sendScreen, setBaud,
}})

var (
	selectCountry = packet("I", "international set",
		"Selects a national character set. The first set, 30h, is that of the USA.",
		counted("n", '0', nationalSets))
	setPosition = packet("P", "set position", "Moves the cursor to a cell. The first cell is 31h, and the last is 58h.",
		counted("n", '1', cells))
	clearRange = packet("C", "clear range", "Blanks the cells from n to m, and moves the cursor to cell n.",
		counted("n", '1', cells), counted("m", '1', cells))
	saveLayer = packet("S", "save layer",
		"Saves the screen as one of the five layers that the demo can show.", counted("n", '1', layerCount))
	playDemo = packet("D", "demo",
		"Scrolls saved layers through the screen in turn. Each bit of n minus 30h selects one layer. "+
			"The direction m is 31h for leftward, 32h for upward and 33h for both.",
		bitMask("n", layerCount), bitMask("m", demoModes))
	setBrightness = packet("A", "brightness level", "Sets the brightness. The darkest level is 31h.",
		counted("n", '1', len(brightness.Values)))
	flashScreen = packet("F", "flash screen",
		"Makes the screen blink: it is on for n × 50 ms, and then off for as long. "+
			"With 0 it stays on, and with FFh it stays dark.",
		wire.Param{Name: "n", Valid: wire.Range(steady, dark)})
	defineCharacter = packet("&", "define character",
		"Gives a character a new shape. Each of p1 to p5 is one column of dots, with bit 0 at the top.",
		glyphParams(characters)...)
	deleteCharacter = packet("?", "delete character", "Gives a character its built-in shape back.",
		wire.Param{Name: "code", Valid: characters})
	selectDevice = packet("=", "select device",
		"Sends the bytes that follow to the printer (31h) or to the display (32h).",
		wire.Param{Name: "n", Valid: wire.Range('0'+printerDevice, '0'+displayDevice), Bias: '0'})
	initialize = packet("%", "initialize", "Blanks the screen and restores the power-on state.")
	selfTest   = packet("@", "self-test", "Does the same as the command initialize. Faceplate shows no test patterns.")

	sendScreen = inSection(starSection, packet("T", "send screen",
		"Answers with SOH, the character codes of the 40 cells, and ETB."))
	setBaud = inSection(starSection, packet("B", "set baud rate",
		"Faceplate warns, and keeps the baud rate and the parity of the line.",
		wire.Param{Name: "n", Valid: characters}, wire.Param{Name: "parity", Valid: characters}))
)

func packet(letter, name, doc string, params ...wire.Param) *wire.Command {
	return &wire.Command{
		Name: name, Prefix: packetStart + letter, Params: append(params, fixed(wire.ETB)),
		Section: dspSection, Doc: doc,
	}
}

func inSection(section string, c *wire.Command) *wire.Command {
	c.Section = section
	return c
}

// counted is a parameter with count values, of which first stands for 0.
func counted(name string, first byte, count int) wire.Param {
	return wire.Param{Name: name, Valid: wire.Range(first, first+byte(count-1)), Bias: first}
}

// packetCall returns a call of a DSP800 command, with its closing ETB.
func packetCall(c *wire.Command, values ...int) wire.Call { return c.With(append(values, wire.ETB)...) }

// bitMask is a parameter in which at least one of the low bits is set, added to 30h.
func bitMask(name string, bits int) wire.Param {
	return wire.Param{Name: name, Valid: wire.Range('1', '0'+1<<bits-1), Bias: '0'}
}
