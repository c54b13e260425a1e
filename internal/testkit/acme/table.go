package acme

import (
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The table is the only place that knows the protocol's bytes. Each command cites the
// section of its manual, and a real one also has the Time that the hardware takes.
var table = wire.NewTable(wire.Table{
	Name:  "acme",
	Text:  wire.Range(' ', '~').Or(wire.Range(firstGlyph, firstGlyph+glyphCount-1)),
	Frame: &wire.Frame{Start: string(wire.STX), Length: true, MaxData: 2 + mostCols, Checksum: wire.CRC16X25},
	Commands: []*wire.Command{
		carriageReturn, lineFeed, bell, clearScreen, eraseToRowEnd, moveTo, moveRight,
		showCursor, hideCursor, setBrightness, askCursor, writeAt, defineGlyph,
	},
})

const (
	firstGlyph, glyphCount = 0x80, 2
	mostRows, mostCols     = 4, 20
)

var (
	carriageReturn = &wire.Command{
		Name: "carriage return", Prefix: string(wire.CR), Section: "2.1",
		Doc: "Moves the cursor to the start of its row.",
	}
	lineFeed = &wire.Command{
		Name: "line feed", Prefix: string(wire.LF), Section: "2.2",
		Doc: "Moves the cursor down, or scrolls.",
	}
	bell = &wire.Command{
		Name: "bell", Prefix: string(wire.BEL), Section: "2.3",
		Doc: "Beeps.",
	}
)

// The control sequences.
var (
	clearScreen = &wire.Command{
		Name: "clear screen", Prefix: wire.CSI + "2J", Section: "2.4",
		Doc: "Blanks the screen and moves the cursor home.",
	}
	eraseToRowEnd = &wire.Command{
		Name: "erase to end of row", Prefix: wire.CSI + "K", Section: "2.5",
		Doc: "Blanks the row from the cursor on.",
	}
	moveTo = &wire.Command{
		Name: "move cursor", Prefix: wire.CSI, Final: "H", Section: "2.6",
		Doc:     "Places the cursor, counting from 1.",
		Numbers: []wire.Number{{Name: "row", Max: mostRows, Default: 1}, {Name: "col", Max: mostCols, Default: 1}},
	}
	moveRight = &wire.Command{
		Name: "cursor right", Prefix: wire.CSI, Final: "C", Section: "2.7",
		Doc:     "Moves the cursor right, up to the edge.",
		Numbers: []wire.Number{{Name: "count", Default: 1}},
	}
	showCursor = &wire.Command{
		Name: "show cursor", Prefix: wire.CSI + "?25h", Section: "2.8",
		Doc: "Shows a block.",
	}
	hideCursor = &wire.Command{
		Name: "hide cursor", Prefix: wire.CSI + "?25l", Section: "2.9",
		Doc: "Hides the cursor.",
	}
	setBrightness = &wire.Command{
		Name: "brightness", Prefix: wire.CSI, Final: "b", Section: "2.10",
		Doc:     "Sets the brightness, from the darkest.",
		Numbers: []wire.Number{{Name: "level", Max: len(brightness.Values) - 1}},
	}
	askCursor = &wire.Command{
		Name: "query cursor", Prefix: wire.CSI + "6n", Section: "2.11",
		Doc: `Answers ESC "[" row ";" col "R".`,
	}
)

// The packets.
var (
	writeAt = &wire.Command{
		Name: "write at", Type: "W", Section: "2.12",
		Doc: "Shows text at a row and column, counted from 0.",
		Params: []wire.Param{
			{Name: "row", Valid: wire.Range(0, mostRows-1)}, {Name: "col", Valid: wire.Range(0, mostCols-1)},
		},
		Payload: &wire.Payload{Syntax: "text", Text: true, Min: 1, Max: mostCols},
	}
	defineGlyph = &wire.Command{
		Name: "define glyph", Type: "G", Section: "2.13",
		Doc:     "Sets the dots of the character 80h or 81h.",
		Params:  []wire.Param{{Name: "n", Valid: wire.Range(0, glyphCount-1)}},
		Payload: &wire.Payload{Syntax: "rows", Min: lcd.GlyphHeight, Max: lcd.GlyphHeight},
	}
)
