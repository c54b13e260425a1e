package kubecmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands of other displays that POS software sends.
var (
	CodePage = &wire.Command{
		Name: "code page", Prefix: esc + "t", Params: one(keysOf(CodePages)),
		Doc: "Selects the characters above 7Fh for the text that follows.",
	}
	CodeTable = &wire.Command{
		Name: "code table", Prefix: esc + "c", Params: one(keysOf(CodeTables)),
		Doc: "Selects the characters above 7Fh. n is the letter that a CD5220 uses for the code page.",
	}
	ShowCursor = &wire.Command{
		Name: "show cursor", Prefix: us + "C", Params: one(offOrOn),
		Doc: "Hides (0) or shows (1) the cursor.",
	}
	ShowCursorCD = &wire.Command{
		Name: "show cursor (CD5220)", Prefix: esc + "_", Params: one(offOrOn),
		Doc: "Hides (0) or shows (1) the cursor.",
	}
	Reverse = &wire.Command{
		Name: "reverse video", Prefix: us + "r", Params: one(offOrOn),
		Doc: "Turns reverse video off (0) or on (1) for the text that follows.",
	}
	SetDTR = &wire.Command{
		Name: "set DTR", Prefix: us + "v", Params: one(offOrOn),
		Doc: "Sets the dtr indicator.",
	}
	WithPeriod = &wire.Command{
		Name: "character with period", Prefix: us + ".", Params: one(character),
		Doc: "Writes character n with a period in the same cell.",
	}
	WithComma = &wire.Command{
		Name: "character with comma", Prefix: us + ",", Params: one(character),
		Doc: "Writes character n with a comma in the same cell.",
	}
	WithSemicolon = &wire.Command{
		Name: "character with semicolon", Prefix: us + ";", Params: one(character),
		Doc: "Writes character n with a semicolon in the same cell.",
	}
	Annunciator = &wire.Command{
		Name: "annunciator", Prefix: us + "#",
		Params: []wire.Param{param("n", offOrOn), param("m", wire.Range(AllColumns, Cols))},
		Doc:    "Turns the annunciator of column m off (n = 0) or on (n = 1). If m is 0, this applies to all columns.",
	}
	Window = &wire.Command{
		Name: "window", Prefix: esc + "W",
		Params: []wire.Param{
			param("n", wire.Range(1, MaxWindows).Or(wire.Range('1', '0'+MaxWindows))), param("m", offOrOn),
		},
		Payload: windowCorners,
		Doc: "Cancels window n (m = 0) or sets it (m = 1). While the cursor is in a window, text wraps and " +
			"scrolls within that window.",
	}
	ScrollWindow = &wire.Command{
		Name: "scroll window", Prefix: esc + "W",
		Params: append(one(offOrOn), anyBytes("x1", "x2", "y")...),
		Doc:    "Cancels (0) or sets (1) the part of row y that scrolls in horizontal mode.",
	}
	Function = &wire.Command{
		Name: "extended function", Prefix: us + "(",
		Params: anyBytes("fn", "pL", "pH"), Payload: functionData,
		Doc: "Has no effect. Faceplate skips the command and its pL + 256 × pH bytes of data.",
	}
	EscFunction = &wire.Command{
		Name: "extended function (ESC)", Prefix: esc + "(",
		Params: anyBytes("fn", "pL", "pH"), Payload: functionData,
		Doc: "Has no effect. Faceplate skips the command and its pL + 256 × pH bytes of data.",
	}
	CommandSet = &wire.Command{
		Name: "select command set", Prefix: esc + "#", Params: anyBytes("n"),
		Doc: "Has no effect, because its meaning differs between displays.",
	}
	StoreGlyphs = &wire.Command{
		Name: "store characters", Prefix: esc + "s", Params: anyBytes("n"),
		Doc: "Has no effect, because its meaning differs between displays.",
	}
	RestoreGlyphs = &wire.Command{
		Name: "restore characters", Prefix: esc + "d", Params: anyBytes("n"),
		Doc: "Has no effect, because its meaning differs between displays.",
	}
	AuresMode = &wire.Command{
		Name: "Aures mode switch", Prefix: string(wire.STX) + string(wire.ENQ),
		Payload: wire.Until("… ETX", wire.ETX),
		Doc:     "Has no effect. On an Aures display, it changes the emulation.",
	}
	Lamps = &wire.Command{
		Name: "LED8 lamps", Prefix: string(wire.STX) + "L", Params: anyBytes("d1", "d2", "d3", "d4"),
		Doc: "Has no effect. On an LED8 display, it lights the four lamps.",
	}
	BaudRate = &wire.Command{
		Name: "LED8 baud rate", Prefix: string(wire.STX) + "B", Params: anyBytes("n"),
		Doc: "Has no effect. On an LED8 display, it sets the baud rate.",
	}
	Padding = &wire.Command{
		Name: "padding", Prefix: string(wire.NUL),
		Doc: "Has no effect.",
	}
)
