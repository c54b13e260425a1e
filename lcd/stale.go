package lcd

// staleBit is set in the Mark of a cell whose content may be out of date. Because it is part of the
// cell, it moves when text scrolls, and is cleared when the cell is overwritten or erased.
const staleBit = 0x80

// MarkStale marks every cell as possibly out of date, for when bytes from the host may have been
// missed.
func (s *Screen) MarkStale() {
	for i := range s.Cells {
		s.Cells[i].Mark |= staleBit
	}
}

// ClearStale undoes [Screen.MarkStale].
func (s *Screen) ClearStale() {
	for i, cell := range s.Cells {
		s.Cells[i] = cell.WithoutStaleMark()
	}
}

// IsStale reports whether the cell is unchanged since [Screen.MarkStale].
func (c Cell) IsStale() bool { return c.Mark&staleBit != 0 }

// WithoutStaleMark returns the cell without the mark that [Screen.MarkStale] sets.
func (c Cell) WithoutStaleMark() Cell {
	c.Mark &^= staleBit
	return c
}
