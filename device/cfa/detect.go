package cfa

import (
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// chooseModel picks the model that takes more of the capture's packets. Their scores would not do, since the 633's
// narrower limits make each packet that both take worth more.
func chooseModel(g hook.Guess) {
	small, large := cfa633.refusals(g.Head()), cfa635.refusals(g.Head())
	switch {
	case small > large:
		g.Choose(cfa635.table)
	case small < large:
		g.Choose(cfa633.table)
	default:
		g.Note("The first packets fit the cfa633 and the cfa635 alike: count the real panel's rows.")
	}
}

// refusals counts the valid packets that the model would answer with an error.
func (v *variant) refusals(data []byte) (count int) {
	for parser := wire.NewParser(v.table); len(data) > 0; {
		t, n := parser.Next(data)
		data = data[n:]
		if t != nil && isRefused(t) {
			count++
		}
	}
	return count
}
