package kubecmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands of both emulations.
var (
	Left = &wire.Command{
		Name: "cursor left", Prefix: string(wire.BS), Section: bothSections,
		Doc: "Moves the cursor left; at the edge the write mode decides.",
	}
	Right = &wire.Command{
		Name: "cursor right", Prefix: string(wire.HT), Section: bothSections,
		Doc: "Moves the cursor right; at the edge the write mode decides.",
	}
	Down = &wire.Command{
		Name: "cursor down", Prefix: string(wire.LF), Section: bothSections,
		Doc: "Moves the cursor down; on the lower row the write mode decides.",
	}
	Home = &wire.Command{
		Name: "home", Prefix: string(wire.VT), Section: bothSections,
		Doc: "Moves the cursor to the upper left.",
	}
	Clear = &wire.Command{
		Name: "clear", Prefix: string(wire.FF), Section: bothSections, Time: clearTime,
		Doc: "Clears the screen and moves the cursor home.",
	}
	RowStart = &wire.Command{
		Name: "start of row", Prefix: string(wire.CR), Section: bothSections,
		Doc: "Moves the cursor to the start of its row.",
	}
	ClearRow = &wire.Command{
		Name: "clear row", Prefix: string(wire.CAN), Section: bothSections, Time: clearTime,
		Doc: "Clears the cursor's row and moves to its start.",
	}
	UseGlyphs = &wire.Command{
		Name: "user characters", Prefix: esc + "%", Section: bothSections, Params: one(offOrOn),
		Doc: "Shows user characters (1) or the built-in ones (0) in the text that follows.",
	}
	DefineGlyphs = &wire.Command{
		Name: "define characters", Prefix: esc + "&", Section: bothSections,
		Params:  []wire.Param{param("s", wire.OneOf(1)), param("n", character), param("m", character)},
		Payload: glyphPatterns,
		Doc:     "Defines the characters n to m, each as a width of 0 to 5 and a byte for each column.",
	}
	SelectDevice = &wire.Command{
		Name: "select device", Prefix: esc + "=", Section: bothSections,
		Params: one(wire.OneOf(1, 2, 3, 31, 32, '1', '2', '3')),
		Doc:    "Sends what follows to the printer (1), the display (2) or, beyond the manual, both (3).",
	}
	DeleteGlyph = &wire.Command{
		Name: "delete character", Prefix: esc + "?", Section: bothSections, Params: one(character),
		Doc: "Gives code n its built-in character back.",
	}
	Initialize = &wire.Command{
		Name: "initialize", Prefix: esc + "@", Section: bothSections, Time: clearTime,
		Doc: "Clears the screen and restores every power-on value.",
	}
	Bottom = &wire.Command{
		Name: "last cell", Prefix: us + "B", Section: bothSections,
		Doc: "Moves the cursor to the lower right.",
	}
)
