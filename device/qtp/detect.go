package qtp

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// detection lets the detect command choose a display by the cursor positions.
var detection = hook.Detect{Position: position, Narrow: noteVT52}

// sharedWithVT52 are the commands that a DEC VT52 terminal has too, with the same bytes.
var sharedWithVT52 = []*wire.Command{
	qtpcmd.MoveTo, qtpcmd.ClearToLineEnd, qtpcmd.Return, qtpcmd.Down, qtpcmd.Bell,
}

func noteVT52(g hook.Guess) {
	isOwn := func(c *wire.Command) bool { return !slices.Contains(sharedWithVT52, c) }
	if !slices.ContainsFunc(g.Commands(qtpcmd.Table), isOwn) {
		g.Note("A VT52 terminal takes these commands too. Only a QTP's own command would tell the two apart.")
	}
}

func position(t *wire.Token) (row, col int, ok bool) {
	if t.Command != qtpcmd.MoveTo {
		return 0, 0, false
	}
	return t.Int(0), t.Int(1), true
}
