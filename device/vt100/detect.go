package vt100

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Many panels have borrowed a few of these commands, and are the likelier reading of a capture that fits both.
var detection = hook.Detect{Yields: true, Narrow: chooseSize}

// largerSizes are the common displays beyond the default, the smallest first.
var largerSizes = []struct{ rows, cols int }{{4, 40}, {8, 20}, {8, 40}, {16, 40}, {mostRows, mostCols}}

func chooseSize(g hook.Guess) {
	table := ansiTable
	if g.Score(vt52Table) > g.Score(ansiTable) {
		table = vt52Table
	}
	rows, cols := furthestPlace(table, g.Head())
	if rows == 0 {
		g.Note("No cursor position was seen, so the size is open: count the real panel's rows and columns.")
		return
	}
	g.Note(fmt.Sprintf("The host places the cursor as far as row %d and column %d. "+
		"Count the real panel's rows and columns, and give them as the setting %s.", rows, cols, settingSize))
	if rows <= usualRows && cols <= usualCols {
		return
	}
	for _, size := range largerSizes {
		if rows <= size.rows && cols <= size.cols {
			g.Set(settingSize, formatSize(size.rows, size.cols))
			return
		}
	}
}

// furthestPlace returns the greatest row and column that data moves to, counted from 1.
func furthestPlace(table *wire.Table, data []byte) (rows, cols int) {
	for parser := wire.NewParser(table); len(data) > 0; {
		t, n := parser.Next(data)
		data = data[n:]
		isMove := t != nil && t.Kind == wire.Known && (t.Command == moveTo || t.Command == moveToHVP ||
			t.Command == vt52MoveTo)
		if isMove && !isFarEdge(t.Int(0), t.Int(1)) {
			rows, cols = max(rows, t.Int(0)+1), max(cols, t.Int(1)+1)
		}
	}
	return rows, cols
}
