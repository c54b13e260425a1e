package aptcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	esc      = string(wire.ESC)
	stepTime = 200 * time.Microsecond
)

// Table is the terminal's protocol.
var Table = wire.NewTable(wire.Table{
	Name: "apt1000g", Text: characters, TextTime: stepTime,
	Commands: []*wire.Command{
		Down, Right, Left, Up, Return, LineFeed, MoveTo, Home, Clear, Delete, Backspace, RubOut,
		CursorOff, CursorLine, CursorBlock, SendKeys, BlockKeys, UnblockKeys,
		AlarmOn, AlarmOff, ConnectionTest, DisplayTest, Contrast, DefineGlyph, LED,
	},
})

var (
	characters = wire.Range(' ', '~').Or(wire.Range(FirstGlyph, ChartBlock)).Or(wire.OneOf(Block))

	col   = wire.Param{Name: "col", Valid: wire.Range(Origin, Origin+Cols-1), Bias: Origin}
	row   = wire.Param{Name: "row", Valid: wire.Range(Origin, Origin+Rows-1), Bias: Origin}
	alarm = wire.Param{Name: "alarm", Valid: wire.OneOf([]byte(alarmDigits)...)}

	dots = &wire.Payload{Syntax: "rows", More: func(args []byte) int { return 1 + lcd.GlyphHeight - len(args) }}
)

// The control functions.
var (
	Down = &wire.Command{
		Name: "cursor down", Prefix: string(wire.ENQ), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor down. From the last row, it goes to the first.",
	}
	Right = &wire.Command{
		Name: "cursor right", Prefix: string(wire.ACK), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor right. From the end of a row, it goes to the start of the same row.",
	}
	Left = &wire.Command{
		Name: "cursor left", Prefix: string(wire.BS), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor left. From the start of a row, it goes to the end of the same row.",
	}
	Up = &wire.Command{
		Name: "cursor up", Prefix: string(wire.VT), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor up. From the first row, it goes to the last.",
	}
	Return = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor to the start of its row. With crlf=on, it also does a line feed.",
	}
	LineFeed = &wire.Command{
		Name: "line feed", Prefix: string(wire.LF), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor down. From the last row it goes to the first, but with display=scroll the text scrolls.",
	}
	MoveTo = &wire.Command{
		Name: "move cursor", Prefix: string(wire.DLE), Section: "10.3", Time: stepTime,
		Params: []wire.Param{col, row},
		Doc:    "Moves the cursor to a column and row, counted from 0.",
	}
	Home = &wire.Command{
		Name: "cursor home", Prefix: string(wire.SUB), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor to the top left.",
	}
	Clear = &wire.Command{
		Name: "clear screen", Prefix: string(wire.FF), Section: "10.3", Time: 2 * time.Millisecond,
		Doc: "Blanks the screen and moves the cursor home.",
	}
	Delete = &wire.Command{
		Name: "delete", Prefix: string(wire.SI), Section: "10.3", Time: stepTime,
		Doc: "Removes the character at the cursor and closes the gap in the row.",
	}
	Backspace = &wire.Command{
		Name: "backspace", Prefix: string(wire.SO), Section: "10.3", Time: stepTime,
		Doc: "Removes the character left of the cursor and closes the gap in the row.",
	}
	RubOut = &wire.Command{
		Name: "rub out", Prefix: string(wire.DEL), Section: "10.3", Time: stepTime,
		Doc: "Moves the cursor left and blanks the cell that it reaches.",
	}
	CursorOff = &wire.Command{
		Name: "cursor off", Prefix: esc + "T", Section: "10.3", Time: stepTime,
		Doc: "Hides the cursor.",
	}
	CursorLine = &wire.Command{
		Name: "cursor line", Prefix: esc + "W", Section: "10.3", Time: stepTime,
		Doc: "Shows the cursor as an underline.",
	}
	CursorBlock = &wire.Command{
		Name: "cursor block", Prefix: esc + "U", Section: "10.3", Time: stepTime,
		Doc: "Shows the cursor as a blinking block.",
	}
	SendKeys = &wire.Command{
		Name: "send keys", Prefix: esc + "S", Section: "10.3", Time: stepTime,
		Doc: "On RS-485, answers with the codes of the keys that were pressed since the last ESC S.",
	}
	BlockKeys = &wire.Command{
		Name: "block keyboard", Prefix: esc + "N", Section: "10.3", Time: stepTime,
		Doc: "Makes the terminal ignore its keys.",
	}
	UnblockKeys = &wire.Command{
		Name: "unblock keyboard", Prefix: esc + "Q", Section: "10.3", Time: stepTime,
		Doc: "Makes the keys work again.",
	}
	AlarmOn = &wire.Command{
		Name: "alarm on", Prefix: esc + "a1", Section: "10.3", Time: stepTime,
		Params: []wire.Param{alarm, {Name: "character", Valid: characters}, col, row},
		Doc:    "Blinks a character over the text of one cell.",
	}
	AlarmOff = &wire.Command{
		Name: "alarm off", Prefix: esc + "a0", Section: "10.3", Time: stepTime,
		Params: []wire.Param{alarm},
		Doc:    "Ends an alarm.",
	}
	ConnectionTest = &wire.Command{
		Name: "connection test", Prefix: esc + "K", Section: "10.3", Time: stepTime,
		Doc: "Discards the key codes that wait to be sent, and answers with AAh.",
	}
	DisplayTest = &wire.Command{
		Name: "display test", Prefix: esc + "I", Section: "10.3", Time: RedrawTime,
		Doc: "Fills the screen with the letter E.",
	}
	Contrast = &wire.Command{
		Name: "contrast or copyright", Prefix: esc + "J", Section: "10.3", Time: stepTime,
		Params: []wire.Param{{Name: "level", Valid: wire.Range(0, MaxContrast), Optional: true}},
		Doc:    "Sets the contrast. If no level follows, the terminal shows its copyright and version.",
	}
	DefineGlyph = &wire.Command{
		Name: "define character", Prefix: esc + "X", Section: "10.3", Time: time.Millisecond,
		Params: []wire.Param{{Name: "n", Valid: wire.Range(1, Glyphs), Bias: 1}}, Payload: dots,
		Doc: "Defines one of the characters 80h to 87h. The eight bytes after n are its rows of dots from the " +
			"top, with the leftmost dot in bit 4.",
	}
	LED = &wire.Command{
		Name: "LED", Prefix: esc + "1", Section: "10.2", Time: stepTime,
		Params: []wire.Param{{Name: "a", Valid: wire.AnyByte}, {Name: "b", Valid: wire.AnyByte}},
		Doc:    "Has no effect, because only related models have LEDs.",
	}
)
