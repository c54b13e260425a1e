package kubecmd

import "github.com/faceplate-hmi/faceplate/wire"

// The commands that only the ESC/POS emulation has (table 3.1).
var (
	International = &wire.Command{
		Name: "international set", Prefix: esc + "R", Section: escPosSection, Params: one(setNumbers),
		Doc: "Selects one of the eleven international sets.",
	}
	Overwrite = &wire.Command{
		Name: "overwrite mode", Prefix: us + string(wire.SOH), Section: escPosSection,
		Doc: "Makes the cursor wrap from each row to the other.",
	}
	VerticalScroll = &wire.Command{
		Name: "vertical scroll mode", Prefix: us + string(wire.STX), Section: escPosSection,
		Doc: "Makes the rows scroll when the cursor leaves the screen.",
	}
	HorizontalScroll = &wire.Command{
		Name: "horizontal scroll mode", Prefix: us + string(wire.ETX), Section: escPosSection,
		Doc: "Makes a row scroll sideways when the cursor is at its edge.",
	}
	Up = &wire.Command{
		Name: "cursor up", Prefix: us + string(wire.LF), Section: escPosSection,
		Doc: "Moves the cursor up. What happens on the upper row depends on the write mode.",
	}
	RowEnd = &wire.Command{
		Name: "end of row", Prefix: us + string(wire.CR), Section: escPosSection,
		Doc: "Moves the cursor to the end of its row.",
	}
	MoveTo = &wire.Command{
		Name: "move cursor", Prefix: us + "$", Section: escPosSection,
		Params: []wire.Param{
			param("n", column.Or(wire.Range('0', '2'))), param("m", row.Or(wire.Range('0', '9'))),
		},
		Payload: decimalPosition,
		Doc: "Moves the cursor to column n of row m, both counted from 1. Faceplate also accepts four ASCII " +
			"digits, which the manual does not list.",
	}
	DefineMacro = &wire.Command{
		Name: "define macro", Prefix: us + ":", Section: escPosSection,
		Doc: "Starts or ends the definition of the macro, which holds up to 80 bytes.",
	}
	SelfTest = &wire.Command{
		Name: "self-test", Prefix: us + "@", Section: escPosSection, Time: clearTime,
		Doc: "Shows the test screens, and resets everything except the user characters, the macro and the time.",
	}
	Blink = &wire.Command{
		Name: "blink", Prefix: us + "E", Section: escPosSection, Params: anyBytes("n"),
		Doc: "Blinks the display, which is on for n × 50 ms and then off for the same time. With 0 it stays on, " +
			"and with 255 it stays dark.",
	}
	SetClock = &wire.Command{
		Name: "set clock", Prefix: us + "T", Section: escPosSection,
		Params: []wire.Param{param("h", wire.Range(0, 23)), param("m", wire.Range(0, 59))}, Time: clearTime,
		Doc: "Clears the screen, sets the clock and shows it at the lower right.",
	}
	ShowClock = &wire.Command{
		Name: "show clock", Prefix: us + "U", Section: escPosSection,
		Doc: "Shows the clock at the lower right and moves the cursor home.",
	}
	Brightness = &wire.Command{
		Name: "brightness", Prefix: us + "X", Section: escPosSection, Params: one(level),
		Doc: "Sets the brightness to 20, 40, 60 or 100 % (1 to 4), or fades it down (5) or up (6).",
	}
	RunMacro = &wire.Command{
		Name: "run macro", Prefix: us + "^", Section: escPosSection, Params: anyBytes("n", "m"),
		Doc: "Repeats the macro until the host sends another byte. It pauses for n × 20 ms between characters, " +
			"and for m × 50 ms between runs.",
	}
)
