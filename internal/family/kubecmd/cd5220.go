package kubecmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands that only the CD5220 emulation has (table 3.2).
var (
	OverwriteCD = &wire.Command{
		Name: "overwrite mode (CD5220)", Prefix: esc + string(wire.DC1), Section: cd5220Section,
		Doc: "Makes the cursor wrap from each row to the other.",
	}
	VerticalScrollCD = &wire.Command{
		Name: "vertical scroll mode (CD5220)", Prefix: esc + string(wire.DC2), Section: cd5220Section,
		Doc: "Makes the rows scroll when the cursor leaves the screen.",
	}
	HorizontalScrollCD = &wire.Command{
		Name: "horizontal scroll mode (CD5220)", Prefix: esc + string(wire.DC3), Section: cd5220Section,
		Doc: "Makes a row scroll sideways when the cursor is at its edge.",
	}
	BrightnessCD = &wire.Command{
		Name: "brightness (CD5220)", Prefix: esc + "*", Section: cd5220Section, Params: one(level),
		Doc: "Sets the brightness to 20, 40, 60 or 100 % (1 to 4), or fades it down (5) or up (6).",
	}
	UpperLine = &wire.Command{
		Name: "upper line", Prefix: esc + "QA", Section: cd5220Section, Payload: line, Time: clearTime,
		Doc: "Replaces the upper row with up to 20 characters.",
	}
	LowerLine = &wire.Command{
		Name: "lower line", Prefix: esc + "QB", Section: cd5220Section, Payload: line, Time: clearTime,
		Doc: "Replaces the lower row with up to 20 characters.",
	}
	ScrollMessage = &wire.Command{
		Name: "scrolling message", Prefix: esc + "QD", Section: cd5220Section, Payload: line, Time: clearTime,
		Doc: "Scrolls up to 39 characters through the upper row, until the host sends another byte.",
	}
	UpCD = &wire.Command{
		Name: "cursor up (CD5220)", Prefix: esc + "[A", Section: cd5220Section,
		Doc: "Moves the cursor up. What happens on the upper row depends on the write mode.",
	}
	DownCD = &wire.Command{
		Name: "cursor down (CD5220)", Prefix: esc + "[B", Section: cd5220Section,
		Doc: "Moves the cursor down. What happens on the lower row depends on the write mode.",
	}
	RightCD = &wire.Command{
		Name: "cursor right (CD5220)", Prefix: esc + "[C", Section: cd5220Section,
		Doc: "Moves the cursor right. What happens at the edge depends on the write mode.",
	}
	LeftCD = &wire.Command{
		Name: "cursor left (CD5220)", Prefix: esc + "[D", Section: cd5220Section,
		Doc: "Moves the cursor left. What happens at the edge depends on the write mode.",
	}
	HomeCD = &wire.Command{
		Name: "home (CD5220)", Prefix: esc + "[H", Section: cd5220Section,
		Doc: "Moves the cursor to the upper left.",
	}
	BottomCD = &wire.Command{
		Name: "last cell (CD5220)", Prefix: esc + "[K", Section: cd5220Section,
		Doc: "Moves the cursor to the lower right.",
	}
	RowStartCD = &wire.Command{
		Name: "start of row (CD5220)", Prefix: esc + "[L", Section: cd5220Section,
		Doc: "Moves the cursor to the start of its row.",
	}
	RowEndCD = &wire.Command{
		Name: "end of row (CD5220)", Prefix: esc + "[R", Section: cd5220Section,
		Doc: "Moves the cursor to the end of its row.",
	}
	InternationalCD = &wire.Command{
		Name: "international set (CD5220)", Prefix: esc + "f", Section: cd5220Section,
		Params: one(setNumbers.Or(setLetters())),
		Doc: "Selects one of the eleven international sets by its number. Faceplate also accepts a letter, " +
			"which the manual does not list.",
	}
	MoveToCD = &wire.Command{
		Name: "move cursor (CD5220)", Prefix: esc + "l", Section: cd5220Section,
		Params: []wire.Param{param("x", column), param("y", row)},
		Doc:    "Moves the cursor to column x of row y, both counted from 1.",
	}
)
