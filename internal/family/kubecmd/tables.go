package kubecmd

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	esc = string(wire.ESC)
	us  = string(wire.US)

	escPosSection = "3.1.1"
	cd5220Section = "3.1.2"
	bothSections  = escPosSection + ", " + cd5220Section
)

// The two emulations, whose names are the values of the emulation setting. Each table also
// has the other's commands, as copies with an empty Section: see [Original].
var (
	EscPos = newTable("escpos", escPosOnly, cd5220Only, Window)
	CD5220 = newTable("cd5220", cd5220Only, escPosOnly, ScrollWindow)
)

// Strict maps each emulation to the table that a panel uses under strict=on.
var Strict = map[*wire.Table]*wire.Table{EscPos: strict(EscPos), CD5220: strict(CD5220)}

var (
	shared = []*wire.Command{
		Left, Right, Down, Home, Clear, RowStart, ClearRow,
		UseGlyphs, DefineGlyphs, SelectDevice, DeleteGlyph, Initialize, Bottom,
	}
	escPosOnly = []*wire.Command{
		International, Overwrite, VerticalScroll, HorizontalScroll, Up, RowEnd, MoveTo,
		DefineMacro, SelfTest, Blink, SetClock, ShowClock, Brightness, RunMacro,
	}
	cd5220Only = []*wire.Command{
		OverwriteCD, VerticalScrollCD, HorizontalScrollCD, BrightnessCD, UpperLine, LowerLine, ScrollMessage,
		UpCD, DownCD, RightCD, LeftCD, HomeCD, BottomCD, RowStartCD, RowEndCD, InternationalCD, MoveToCD,
	}
	clones = []*wire.Command{
		CodePage, CodeTable, ShowCursor, ShowCursorCD, Reverse, SetDTR, WithPeriod, WithComma, WithSemicolon,
		Annunciator, Function, EscFunction, CommandSet, StoreGlyphs, RestoreGlyphs, AuresMode,
		Lamps, BaudRate, Padding,
	}

	originals = map[*wire.Command]*wire.Command{}
)

// Original returns the command that c is a copy of, or c itself if it is not a copy. Use it
// before comparing a token's command with a variable of this package.
func Original(c *wire.Command) *wire.Command {
	if original, ok := originals[c]; ok {
		return original
	}
	return c
}

// strict returns a copy of an emulation in which [MoveTo] is always four bytes long, has the
// manual's ranges, and does not accept LCDd's ASCII digits.
func strict(emulation *wire.Table) *wire.Table {
	table := *emulation
	table.Commands = slices.Clone(table.Commands)
	i := slices.IndexFunc(table.Commands, func(c *wire.Command) bool { return Original(c) == MoveTo })
	binary := *table.Commands[i]
	binary.Params, binary.Payload = []wire.Param{param("n", column), param("m", row)}, nil
	table.Commands[i], originals[&binary] = &binary, MoveTo
	return wire.NewTable(table)
}

func newTable(name string, native, foreign []*wire.Command, window *wire.Command) *wire.Table {
	commands := slices.Concat(shared, native)
	for _, c := range foreign {
		borrowed := *c
		borrowed.Section = ""
		originals[&borrowed] = c
		commands = append(commands, &borrowed)
	}
	commands = append(append(commands, clones...), window)
	return wire.NewTable(wire.Table{Name: name, Commands: commands, Text: character, TextTime: textTime})
}
