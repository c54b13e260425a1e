package pole

import (
	"bytes"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// An AEDEX command is two bytes of attention code, a function code, data and CR. All other bytes
// are for the printer.
const (
	attentionCode = "!#"
	aedexSection  = "LDX9 8.1.2"
)

var aedex = wire.NewTable(wire.Table{
	Name: "aedex", Text: characters.Or(wire.OneOf(wire.CR, wire.LF)),
	Commands: []*wire.Command{
		upperLine, lowerLine, scrollLine, showTime, scrollOnce, stopTrapping, changeAttention, bothLines, resetAedex,
		padding,
	},
})

var (
	upperLine  = aedexCommand("1", "top line", "Replaces the upper row.")
	lowerLine  = aedexCommand("2", "bottom line", "Replaces the lower row.")
	scrollLine = aedexCommand("4", "message scroll", "Scrolls a message left through the upper row, again and again.")
	showTime   = aedexCommand("5", "time display",
		"Shows a 24-hour clock in the lower row. A text in the form hh:mm sets the time.")
	scrollOnce   = aedexCommand("6", "one-time scroll", "Scrolls a message through the upper row once.")
	stopTrapping = aedexCommand("7", "disable trapping", "Has no effect, as on a Logic Controls display.")
	bothLines    = aedexCommand("9", "both lines", "Replaces both rows. The 21st character begins the lower row.")
	resetAedex   = aedexCommand("A", "reset display", "Blanks the screen and sets the attention code back to !#.")

	changeAttention = &wire.Command{
		Name: "change attention code", Prefix: attentionCode + "8", Section: aedexSection,
		Params: []wire.Param{{Name: "a", Valid: characters}, {Name: "b", Valid: characters}, fixed(wire.CR)},
		Doc:    "Makes all later commands begin with the bytes a and b in place of !#.",
	}
	padding = &wire.Command{
		Name: "padding", Prefix: string(wire.NUL),
		Doc: "Does nothing when it follows a command. LCDd sends it there.",
	}
)

func aedexCommand(function, name, doc string) *wire.Command {
	return &wire.Command{Name: name, Prefix: attentionCode + function, Payload: line, Section: aedexSection, Doc: doc}
}

// aedexActions returns the actions for any table that [tableAfter] returns.
func aedexActions(table *wire.Table) device.Actions[*firmware] {
	byCommand := device.Actions[*firmware]{
		upperLine:    func(f *firmware, t *wire.Token) { f.replaceRow(upperRow, f.lineOf(t, cols)) },
		lowerLine:    func(f *firmware, t *wire.Token) { f.replaceRow(lowerRow, f.lineOf(t, cols)) },
		scrollLine:   scrollForever(upperRow, leftward),
		showTime:     (*firmware).showTime,
		scrollOnce:   (*firmware).scrollOnce,
		stopTrapping: func(*firmware, *wire.Token) {},
		bothLines:    (*firmware).replaceRows,
		resetAedex: func(f *firmware, t *wire.Token) {
			f.initialize()
			f.followAttentionCode(t)
		},
		changeAttention: (*firmware).followAttentionCode,
		padding:         func(*firmware, *wire.Token) {},
	}
	actions := device.Actions[*firmware]{}
	for i, c := range aedex.Commands {
		actions[table.Commands[i]] = byCommand[c]
	}
	return actions
}

// tableAfter returns the AEDEX table with the attention code that t sets, or nil if it sets none.
func tableAfter(t *wire.Token) *wire.Table {
	switch t.Command.Name {
	case resetAedex.Name:
		return aedex
	case changeAttention.Name:
		table := *aedex
		table.Commands = slices.Clone(table.Commands)
		for i, c := range table.Commands {
			if c != padding {
				changed := *c
				changed.Prefix = string(t.Args[:len(attentionCode)]) + c.Prefix[len(attentionCode):]
				table.Commands[i] = &changed
			}
		}
		return wire.NewTable(table)
	}
	return nil
}

func (f *firmware) followAttentionCode(t *wire.Token) {
	table := tableAfter(t)
	f.host = device.NewDialect(table, (*firmware).write, aedexActions(table)).ForHost(f.Board, f)
}

// executeAedex executes the commands, and passes all else to the printer.
func (f *firmware) executeAedex(t *wire.Token) {
	if t.Command != padding {
		f.printing = t.Command == nil
	}
	if f.printing {
		f.Board.SendAux(t.Raw)
	} else {
		f.host.Execute(t)
	}
}

func (f *firmware) replaceRow(row int, text []byte) {
	f.animations[row].stop()
	f.fill(f.Screen.Row(row), text)
}

func (f *firmware) replaceRows(t *wire.Token) {
	text := f.lineOf(t, cells)
	upper := min(len(text), cols)
	f.replaceRow(upperRow, text[:upper])
	f.replaceRow(lowerRow, text[upper:])
}

func (f *firmware) showTime(t *wire.Token) {
	if text := bytes.TrimSuffix(t.Args, []byte{wire.CR}); len(text) > 0 {
		f.setClock(t, text, twentyFourHours)
	} else {
		f.showClock(twentyFourHours)
	}
}
