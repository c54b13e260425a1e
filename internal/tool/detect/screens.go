package detect

import (
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// trialSize is how much of a capture's start is run on the emulated panel.
const trialSize = 4 << 10

// strayMarks are the signs with which a host hardly begins a piece of text, unless it has
// placed the cursor for it. They are what small numbers become when 20h is added to them.
const strayMarks = `!"#$%&'()*+`

// trial runs a capture on an emulated panel, and watches where each piece of text lands.
//
// A table may accept another protocol's command and mean something else by it. The parameters
// then show as characters, or the cursor stays where it was and the text runs on over the
// ends of the rows. Either happens after the same command each time, which tells it from a
// host whose text is merely unusual.
type trial struct {
	panel *device.Device
	// manyControls says that the table fits only if its control codes pass for a bar graph.
	manyControls bool

	pieces int
	placed int // the pieces before which a command with parameters has moved the cursor
	after  map[*wire.Command]tally

	latest     *wire.Command // the command that the next piece of text follows, or nil
	endOfPiece lcd.Cursor    // where the last piece of text left the cursor
}

// tally counts the pieces of text that follow one command.
type tally struct{ pieces, garbled int }

// garbled returns nil if the screens that the table's guess draws from data make sense.
func (s *scoredTable) garbled(data []byte) *Inconclusive {
	const leastShareOfCommand, leastShareOfAll = 0.5, 0.15
	t := &trial{after: map[*wire.Command]tally{}, manyControls: s.against > tolerance*s.support}
	config, err := s.model.Configure("", s.Guess.Settings...)
	if err != nil || t.run(config, data[:min(len(data), trialSize)]) != nil {
		return nil // A panel that cannot start shows nothing that speaks against it.
	}
	// Each piece that the host has placed, and each further kind of command, confirms the table.
	excused := max(1, t.placed, len(s.For)/2)
	for _, c := range s.scorer.table.Commands {
		n := t.after[c]
		if n.garbled > excused && float64(n.garbled) >= max(leastShareOfCommand*float64(n.pieces),
			leastShareOfAll*float64(t.pieces)) {
			return &Inconclusive{
				Reason: Garbled,
				Text:   fmt.Sprintf("the commands fit the model %s, but its screen is garbled", s.model.Name),
				Advice: fmt.Sprintf("The text after %s (%s) is out of place %d of %d times, so the host may mean "+
					"another command.\nTo see the screen, run: faceplate render %s FILE",
					c.Syntax(), c.Name, n.garbled, n.pieces, s.Guess),
			}
		}
	}
	return nil
}

// token is what a trial keeps of a [wire.Token].
type token struct {
	from, to int // in the capture
	kind     wire.Kind
	command  *wire.Command
}

// run runs data twice. The first run finds the tokens as the firmware reads them, and
// the second stops after each to look at the screen.
func (t *trial) run(config device.Config, data []byte) error {
	var tokens []token
	first, err := device.New(config, device.Wiring{Trace: func(offset int64, next *wire.Token) {
		from, last := int(offset), len(tokens)-1
		to := min(from+len(next.Raw), len(data))
		if next.Kind == wire.Text && last >= 0 && tokens[last].kind == wire.Text && tokens[last].to == from {
			tokens[last].to = to
		} else if from < to {
			tokens = append(tokens, token{from, to, next.Kind, next.Command})
		}
	}})
	if err != nil {
		return err
	}
	first.Receive(wire.Chunk{Data: data})

	t.panel, err = device.New(config, device.Wiring{})
	if err != nil {
		return err
	}
	done := 0
	for _, next := range tokens {
		switch {
		case next.kind == wire.Text && next.from >= done:
			t.panel.Receive(wire.Chunk{Data: data[done:next.from]})
			t.show(data[next.from:next.to])
			done = next.to
		case next.kind == wire.Known:
			t.latest = next.command
		default:
			t.latest = nil
		}
	}
	return nil
}

// show sends a piece of text to the panel, and counts it for the command before it.
func (t *trial) show(text []byte) {
	before := t.panel.Snapshot()
	t.panel.Receive(wire.Chunk{Data: text})
	after := t.panel.Snapshot()
	if t.latest != nil {
		n := t.after[t.latest]
		t.pieces++
		n.pieces++
		switch {
		case isSingleByte(t.latest): // Such as CR or BEL: any text may follow.
		case len(t.latest.Params)+len(t.latest.Numbers) > 0:
			if !t.runsOn(before.Cursor) {
				t.placed++
			}
		case t.isGarbled(text, &before, &after):
			n.garbled++
		}
		t.after[t.latest] = n
	}
	t.latest, t.endOfPiece = nil, after.Cursor
}

// runsOn reports whether the cursor is still where the last piece of text ended.
func (t *trial) runsOn(at lcd.Cursor) bool {
	return at.Row == t.endOfPiece.Row && at.Col == t.endOfPiece.Col
}

// isGarbled reports whether text begins with what looks like a parameter of the command
// before it, or runs on over the end of a row.
func (t *trial) isGarbled(text []byte, before, after *device.Snapshot) bool {
	at := before.Cursor
	_, cols := before.Size()
	isBar := len(text) > 1 && text[1] == text[0]
	isUserGlyph := slices.ContainsFunc(after.Cells, func(c device.Cell) bool {
		return c.User && c.Row == at.Row && c.Col == at.Col
	})
	switch {
	case text[0] < ' ' && t.manyControls:
		return !isBar || at.Col > 0
	case text[0] < ' ':
		return !isBar && !isUserGlyph
	case !t.runsOn(at):
		return false
	case !isBar && strings.IndexByte(strayMarks, text[0]) >= 0:
		return true
	}
	// Whole rows are out of place only because the capture has missed where they began.
	// A cursor that stays in the last column belongs to a row that scrolls sideways.
	return at.Col > 0 && at.Col+len(text) > cols && len(text)%cols != 0 && after.Cursor.Col < cols-1
}
