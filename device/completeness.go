package device

import "github.com/faceplate-hmi/faceplate/lcd"

// completeness tracks whether the screen holds everything that the host has drawn. After a gap
// in the input every cell is marked as stale, and writing a cell clears its mark.
type completeness struct {
	missed     bool        // there was a gap in the input, and no byte has arrived since
	screen     *lcd.Screen // nil unless it has stale cells
	incomplete bool
}

// MissedBytes tells the device that it may have missed bytes from the host, for example
// because the line was down. The device assumes this after each power-on too.
func (d *Device) MissedBytes() { d.completeness.missed = true }

// markStale marks every cell as stale. It is called before the first byte after a gap.
func (d *Device) markStale() {
	h, ok := d.firmware.(ScreenHandler)
	if !ok {
		return
	}
	d.completeness = completeness{incomplete: d.Incomplete(), screen: h.HostScreen()}
	d.completeness.screen.MarkStale()
}

// Incomplete reports whether the host has drawn on a part of the screen since
// [Device.MissedBytes], and has neither cleared nor rewritten the rest. Only a device with a
// [Config.Live] configuration tracks this.
func (d *Device) Incomplete() bool {
	c := &d.completeness
	if c.screen == nil {
		return false
	}
	stale, last := 0, len(c.screen.Cells)-1
	for _, cell := range c.screen.Cells {
		if cell.IsStale() {
			stale++
		}
	}
	// The last cell may stay unwritten, since hosts avoid it where it would scroll the screen.
	corner := c.screen.Cells[last]
	switch {
	case stale == 0, stale == 1 && corner.IsStale() && corner.WithoutStaleMark() == lcd.Blank:
		d.AcceptScreen()
	case stale <= last:
		c.incomplete = true
	}
	return c.incomplete
}

// AcceptScreen declares the screen correct, so that [Device.Incomplete] reports false.
func (d *Device) AcceptScreen() {
	if c := &d.completeness; c.screen != nil {
		c.screen.ClearStale()
		c.screen, c.incomplete = nil, false
	}
}

// HostScreen returns a copy of what the host has drawn, for a later [Device.Resume]. It
// returns nil if the firmware has no such screen. As a side effect it ends a power-on screen.
func (d *Device) HostScreen() *lcd.Screen {
	h, ok := d.firmware.(ScreenHandler)
	if !ok {
		return nil
	}
	// Leave out the glyphs that a fresh device loads from the EEPROM, since the EEPROM may
	// change before the next start.
	fresh, err := New(d.Config(), Wiring{Memory: d.Memory()})
	if err != nil {
		return nil
	}
	screen, atBoot := h.HostScreen(), fresh.firmware.(ScreenHandler).HostScreen()
	kept := lcd.NewScreen(screen.Rows, screen.Cols)
	copy(kept.Cells, screen.Cells)
	kept.ClearStale()
	kept.Cursor = screen.Cursor
	for code, glyph := range screen.UserGlyphs() {
		if glyph != atBoot.UserGlyph(code) {
			kept.Define(code, glyph)
		}
	}
	return kept
}

// Resume shows a screen from an earlier run and marks it [Device.Incomplete]. It reports
// false, and shows nothing, if the firmware has no screen of that size.
func (d *Device) Resume(old *lcd.Screen) bool {
	h, ok := d.firmware.(ScreenHandler)
	if !ok {
		return false
	}
	screen := h.HostScreen()
	if screen.Rows != old.Rows || screen.Cols != old.Cols {
		return false
	}
	copy(screen.Cells, old.Cells)
	screen.Cursor = old.Cursor
	for code, glyph := range old.UserGlyphs() {
		screen.Define(code, glyph)
	}
	screen.MarkStale()
	d.completeness = completeness{missed: true, screen: screen, incomplete: true}
	if h, ok := d.firmware.(ResumeHandler); ok {
		h.Resumed()
	}
	return true
}
