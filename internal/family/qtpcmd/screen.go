package qtpcmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands for the display.
var (
	Home = &wire.Command{
		Name: "home", Prefix: string(wire.SOH), Section: "p. 28", Time: shortTime,
		Doc: "Moves the cursor home, to the top left.",
	}
	Left = &wire.Command{
		Name: "cursor left", Prefix: string(wire.NAK), Section: "p. 28", Time: shortTime,
		Doc: "Moves the cursor back one cell. From the top left, it goes to the last cell.",
	}
	Right = &wire.Command{
		Name: "cursor right", Prefix: string(wire.ACK), Section: "p. 28", Time: shortTime,
		Doc: "Moves the cursor forward one cell. From the last cell, it goes to the top left.",
	}
	Down = &wire.Command{
		Name: "cursor down", Prefix: string(wire.LF), Section: "p. 28", Time: shortTime,
		Doc: "Moves the cursor down. From the last row, it goes to the first.",
	}
	Up = &wire.Command{
		Name: "cursor up", Prefix: string(wire.SUB), Section: "p. 28", Time: shortTime,
		Doc: "Moves the cursor up. From the first row, it goes to the last.",
	}
	Return = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Section: "p. 29", Time: shortTime,
		Doc: "Moves the cursor to the start of its row.",
	}
	NewLine = &wire.Command{
		Name: "new line", Prefix: string(wire.GS), Section: "p. 29", Time: shortTime,
		Doc: "Moves the cursor to the start of the next row. From the last row, it goes to the top left.",
	}
	MoveTo = &wire.Command{
		Name: "place cursor", Prefix: esc + "Y", Section: "p. 29", Time: shortTime,
		Params: []wire.Param{
			{Name: "row", Valid: wire.Range(Origin, Origin+MaxRows-1), Bias: Origin},
			{Name: "column", Valid: wire.Range(Origin, Origin+MaxCols-1), Bias: Origin},
		},
		Doc: "Moves the cursor to a row and column, counted from 0. A position outside the display is ignored.",
	}
	Backspace = &wire.Command{
		Name: "backspace", Prefix: string(wire.BS), Section: "p. 30", Time: shortTime,
		Doc: "Moves the cursor back one cell, and erases that cell.",
	}
	Clear = &wire.Command{
		Name: "clear page", Prefix: string(wire.FF), Section: "p. 30", Time: pageTime,
		Doc: "Erases the display and moves the cursor home.",
	}
	ClearLine = &wire.Command{
		Name: "clear line", Prefix: string(wire.EM), Section: "p. 30", Time: pageTime,
		Doc: "Erases the cursor's row, and moves the cursor to the start of that row.",
	}
	ClearToLineEnd = &wire.Command{
		Name: "clear end of line", Prefix: esc + "K", Section: "p. 30", Time: pageTime,
		Doc: "Erases from the cursor to the end of the row.",
	}
	ClearToPageEnd = &wire.Command{
		Name: "clear end of page", Prefix: esc + "k", Section: "p. 30", Time: pageTime,
		Doc: "Erases from the cursor to the end of the display.",
	}
	CursorOff = &wire.Command{
		Name: "cursor off", Prefix: esc + "P", Section: "p. 31", Time: shortTime,
		Doc: "Hides the cursor.",
	}
	CursorUnderline = &wire.Command{
		Name: "steady cursor", Prefix: esc + "O", Section: "p. 31", Time: shortTime,
		Doc: "Shows the cursor as an underline. The qtp-f4 does not have this command.",
	}
	CursorBlock = &wire.Command{
		Name: "block cursor", Prefix: esc + "Q", Section: "p. 31", Time: shortTime,
		Doc: "Shows the cursor as a blinking block.",
	}
	OperatingMode = &wire.Command{
		Name: "operating mode", Prefix: esc + "A", Section: "p. 33", Time: shortTime,
		Params: []wire.Param{{Name: "mode", Valid: wire.OneOf(CommandMode, RepresentationMode)}},
		Doc:    "Chooses whether the panel executes one-byte commands (00h) or shows their codes as characters (FFh).",
	}
	DefineCharacter = &wire.Command{
		Name: "define character", Prefix: esc + "B", Section: "p. 37", Time: shortTime,
		Params: pattern(),
		Doc: "Defines user character n until the power goes off. p0 to p7 are its rows of dots from the top, " +
			"with the leftmost dot in bit 4.",
	}
	StoreCharacter = &wire.Command{
		Name: "store character", Prefix: extended + "B", Section: "p. 37", Time: StoreCharacterTime,
		Params: pattern(),
		Doc:    "Defines a user character and writes it to the EEPROM.",
	}
)
