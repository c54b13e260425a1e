package qtermcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The commands that act on the screen and the cursor.
var (
	Backspace = &wire.Command{
		Name: "backspace", Prefix: string(wire.BS), Section: "2.2.2", Time: moveTime,
		Doc: "Moves the cursor left. With auto wrap on, it goes from the start of a row to the end of the row above.",
	}
	Tab = &wire.Command{
		Name: "tab", Prefix: string(wire.HT), Section: "2.2.3", Time: moveTime,
		Doc: "Moves the cursor to the next tab column.",
	}
	LineFeed = &wire.Command{
		Name: "line feed", Prefix: string(wire.LF), Section: "2.2.4", Time: moveTime,
		Doc: "Moves the cursor down. On the last row, the screen scrolls if auto scroll is on.",
	}
	VerticalTab = &wire.Command{
		Name: "vertical tab", Prefix: string(wire.VT), Section: "2.2.5", Time: moveTime,
		Doc: "Does what a line feed does.",
	}
	FormFeed = &wire.Command{
		Name: "form feed", Prefix: string(wire.FF), Section: "2.2.6", Time: moveTime,
		Doc: "Does what a line feed does.",
	}
	Return = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Section: "2.2.7", Time: moveTime,
		Doc: "Moves the cursor to the start of its row. With auto line feed on, it also does a line feed.",
	}
	Delete = &wire.Command{
		Name: "delete", Prefix: string(wire.DEL), Section: "2.2.10", Time: setTime,
		Doc: "Does a backspace and blanks the cell that it reaches.",
	}
	Up = &wire.Command{
		Name: "cursor up", Prefix: esc + "A", Section: "2.2.11", Time: moveTime,
		Doc: "Moves the cursor up, as far as the first row.",
	}
	Down = &wire.Command{
		Name: "cursor down", Prefix: esc + "B", Section: "2.2.12", Time: moveTime,
		Doc: "Moves the cursor down, as far as the last row.",
	}
	Right = &wire.Command{
		Name: "cursor right", Prefix: esc + "C", Section: "2.2.13", Time: moveTime,
		Doc: "Moves the cursor right, as far as the end of its row.",
	}
	Left = &wire.Command{
		Name: "cursor left", Prefix: esc + "D", Section: "2.2.14", Time: moveTime,
		Doc: "Moves the cursor left, as far as the start of its row.",
	}
	Clear = &wire.Command{
		Name: "clear screen", Prefix: esc + "E", Section: "2.2.15", Time: 4400 * time.Microsecond,
		Doc: "Blanks the screen and moves the cursor home.",
	}
	TabSpacing = &wire.Command{
		Name: "tab spacing", Prefix: esc + "G", Section: "2.2.17", Time: setTime,
		Params: upTo("n", Cols-1),
		Doc:    "Puts a tab stop at every nth column. If n is 0, tabs are ignored.",
	}
	Home = &wire.Command{
		Name: "cursor home", Prefix: esc + "H", Section: "2.2.18", Time: 3700 * time.Microsecond,
		Doc: "Moves the cursor to the top left.",
	}
	MoveTo = &wire.Command{
		Name: "move cursor", Prefix: esc + "I", Section: "2.2.19", Time: 1500 * time.Microsecond,
		Params: append(upTo("row", Rows-1), upTo("col", Cols-1)...),
		Doc:    "Moves the cursor to a row and column, counted from 0.",
	}
	EraseScreen = &wire.Command{
		Name: "erase to end of screen", Prefix: esc + "J", Section: "2.2.20", Time: EraseRowTime,
		Doc: "Blanks from the cursor to the end of the screen. The time given is for each row.",
	}
	EraseLine = &wire.Command{
		Name: "erase to end of line", Prefix: esc + "K", Section: "2.2.21", Time: EraseCellTime,
		Doc: "Blanks from the cursor to the end of its row. The time given is for each cell.",
	}
	InsertMode = &wire.Command{
		Name: "insert mode", Prefix: esc + "Q", Section: "2.2.27", Time: setTime,
		Params: upTo("on", On),
		Doc:    "Chooses whether new text replaces the old text (0) or pushes it to the right (1).",
	}
	AutoWrap = &wire.Command{
		Name: "auto wrap", Prefix: esc + "R", Section: "2.2.28", Time: setTime,
		Params: upTo("on", On),
		Doc:    "Chooses whether the cursor goes on to the next row (1) or stays (0) at the end of a row.",
	}
	AutoScroll = &wire.Command{
		Name: "auto scroll", Prefix: esc + "S", Section: "2.2.29", Time: setTime,
		Params: upTo("on", On),
		Doc:    "Chooses whether the screen scrolls (1) or not (0) when the cursor leaves the last row.",
	}
	AutoLineFeed = &wire.Command{
		Name: "auto line feed", Prefix: esc + "T", Section: "2.2.30", Time: setTime,
		Params: upTo("on", On),
		Doc:    "Chooses whether each carriage return also does a line feed (1) or not (0).",
	}
	QueryCursor = &wire.Command{
		Name: "query cursor", Prefix: esc + "X", Section: "2.2.34", Time: queryTime,
		Doc: "Answers with two bytes: 40h plus the cursor's row, and 40h plus its column.",
	}
	QueryCharacter = &wire.Command{
		Name: "query character", Prefix: esc + "Y", Section: "2.2.35", Time: queryTime,
		Doc: "Answers with the code of the character at the cursor.",
	}
	ScrollDown = &wire.Command{
		Name: "scroll down", Prefix: esc + "Z", Section: "2.2.36", Time: ScrollTime,
		Doc: "Moves all rows down and blanks the first row. The cursor does not move.",
	}
	CursorMode = &wire.Command{
		Name: "cursor mode", Prefix: esc + "b", Section: "2.2.38", Time: setTime,
		Params: upTo("style", UnderlineBit|BlockBit),
		Doc:    "Shows no cursor (0), an underline (1), a block (2) or both (3).",
	}
)
