package kubecmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands of both emulations.
var (
	Left = &wire.Command{
		Name: "cursor left", Prefix: string(wire.BS), Section: bothSections,
		Doc: "Moves the cursor left. What happens at the edge depends on the write mode.",
	}
	Right = &wire.Command{
		Name: "cursor right", Prefix: string(wire.HT), Section: bothSections,
		Doc: "Moves the cursor right. What happens at the edge depends on the write mode.",
	}
	Down = &wire.Command{
		Name: "cursor down", Prefix: string(wire.LF), Section: bothSections,
		Doc: "Moves the cursor down. What happens on the lower row depends on the write mode.",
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
		Doc: "Clears the cursor's row, and moves the cursor to the start of that row.",
	}
	UseGlyphs = &wire.Command{
		Name: "user characters", Prefix: esc + "%", Section: bothSections, Params: one(offOrOn),
		Doc: "Shows user characters (1) or the built-in ones (0) in the text that follows.",
	}
	DefineGlyphs = &wire.Command{
		Name: "define characters", Prefix: esc + "&", Section: bothSections,
		Params:  []wire.Param{param("s", wire.OneOf(1)), param("n", character), param("m", character)},
		Payload: glyphPatterns,
		Doc: "Defines the user characters n to m. Each has a width a, from 0 to 5, and then one byte for " +
			"each column of dots.",
	}
	SelectDevice = &wire.Command{
		Name: "select device", Prefix: esc + "=", Section: bothSections,
		Params: one(wire.OneOf(1, 2, 3, 31, 32, '1', '2', '3')),
		Doc: "Sends the following bytes to the printer (1) or to the display (2). Faceplate also accepts 3 " +
			"for both, which the manual does not list.",
	}
	DeleteGlyph = &wire.Command{
		Name: "delete character", Prefix: esc + "?", Section: bothSections, Params: one(character),
		Doc: "Deletes user character n, so that its code shows the built-in character again.",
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
