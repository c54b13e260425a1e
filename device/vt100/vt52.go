package vt100

import (
	"github.com/faceplate-hmi/faceplate/wire"
)

// The guide lists these commands under "Valid VT52 Mode Control Sequences".
const sectionVT52 = "VT52"

var vt52Table = wire.NewTable(wire.Table{
	Name: emulationVT52, Text: textBytes,
	Commands: append([]*wire.Command{
		vt52MoveTo, vt52Home, vt52Up, vt52Down, vt52Right, vt52Left, vt52ReverseLineFeed,
		vt52EraseToScreenEnd, vt52EraseToRowEnd, vt52Graphics, vt52Text,
	}, shared...),
})

var (
	vt52MoveTo = &wire.Command{
		Name: "move cursor", Prefix: esc + "Y", Section: sectionVT52,
		Doc: "Moves the cursor to a row and a column, both counted from 0. The cursor stops at the edge.",
		Params: []wire.Param{
			{Name: "row", Valid: wire.Range(' ', '~'), Bias: ' '},
			{Name: "col", Valid: wire.Range(' ', '~'), Bias: ' '},
		},
	}
	vt52Home = plain("home", esc+"H", sectionVT52, "Moves the cursor to the top left.")
	vt52Up   = plain("cursor up", esc+"A", sectionVT52, "Moves the cursor up. It stops at the top margin.")
	vt52Down = plain("cursor down", esc+"B", sectionVT52,
		"Moves the cursor down. It stops at the bottom margin.")
	vt52Right           = plain("cursor right", esc+"C", sectionVT52, "Moves the cursor right. It stops at the edge.")
	vt52Left            = plain("cursor left", esc+"D", sectionVT52, "Moves the cursor left. It stops at the edge.")
	vt52ReverseLineFeed = plain("reverse line feed", esc+"I", sectionVT52,
		"Moves the cursor up. In the top row, the text scrolls down instead.")
	vt52EraseToScreenEnd = plain("erase to end of screen", esc+"J", sectionVT52,
		"Blanks the screen from the cursor to its end.")
	vt52EraseToRowEnd = plain("erase to end of row", esc+"K", sectionVT52,
		"Blanks the row from the cursor to its end.")
	vt52Graphics = plain("enter graphics", esc+"F", sectionVT52, "Shows the text that follows as line drawing.")
	vt52Text     = plain("exit graphics", esc+"G", sectionVT52, "Shows the text that follows as ASCII.")
)
