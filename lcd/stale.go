package lcd

// doubtBit is set in the Mark of a cell whose content may be out of date. Because it is part of the
// cell, it moves when text scrolls, and is cleared when the cell is overwritten or erased.
const doubtBit = 0x80

// Doubt marks every cell as possibly out of date, for when bytes from the host may have been
// missed.
func (s *Screen) Doubt() {
	for i := range s.Cells {
		s.Cells[i].Mark |= doubtBit
	}
}

// Trust undoes [Screen.Doubt].
func (s *Screen) Trust() {
	for i, cell := range s.Cells {
		s.Cells[i] = cell.Trusted()
	}
}

// Doubtful reports whether the cell is unchanged since [Screen.Doubt].
func (c Cell) Doubtful() bool { return c.Mark&doubtBit != 0 }

// Trusted returns the cell without the mark that [Screen.Doubt] sets.
func (c Cell) Trusted() Cell {
	c.Mark &^= doubtBit
	return c
}
