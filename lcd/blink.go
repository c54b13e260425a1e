package lcd

// blinkBit is set in the Mark of a cell that blinks. A field of its own would make a cell longer than
// eight bytes, which a processor copies in one step. No mark's character has this bit.
const blinkBit = 0x40

// Blinks reports whether the cell's character blinks.
func (c Cell) Blinks() bool { return c.Mark&blinkBit != 0 }

// WithBlink returns the cell with blinking switched on or off.
func (c Cell) WithBlink(on bool) Cell {
	c.Mark &^= blinkBit
	if on {
		c.Mark |= blinkBit
	}
	return c
}
