package lcd

// doubtBit is set in the Mark of a doubtful cell. So the doubt moves with the
// cell when text scrolls, and ends with whatever overwrites or erases it.
const doubtBit = 0x80

// Doubt marks every cell as one that may not show what the host believes it does.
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

// Trusted returns the cell without its doubt.
func (c Cell) Trusted() Cell {
	c.Mark &^= doubtBit
	return c
}
