package device

import "github.com/faceplate-hmi/faceplate/lcd"

// completeness follows whether the screen holds all that the host believes it has drawn.
type completeness struct {
	missed     bool        // bytes may have been missed, and none has come since
	screen     *lcd.Screen // while it has doubtful cells
	incomplete bool
}

// MissedBytes says that the host may have drawn what the panel did not get, as
// when the line was down. That holds at each power-on too.
func (d *Device) MissedBytes() { d.completeness.missed = true }

// doubtScreen precedes the first byte after a gap. From then on, a cell that has
// lost its doubt is one that the host has drawn.
func (d *Device) doubtScreen() {
	h, ok := d.firmware.(ScreenHandler)
	if !ok {
		return
	}
	d.completeness = completeness{incomplete: d.Incomplete(), screen: h.HostScreen()}
	d.completeness.screen.Doubt()
}

// Incomplete reports whether the host has drawn on a part of the screen since
// [Device.MissedBytes], and has neither cleared nor rewritten the rest. Only a
// live panel keeps track of that.
func (d *Device) Incomplete() bool {
	c := &d.completeness
	if c.screen == nil {
		return false
	}
	doubtful, last := 0, len(c.screen.Cells)-1
	for _, cell := range c.screen.Cells {
		if cell.Doubtful() {
			doubtful++
		}
	}
	// Hosts leave the last cell blank where writing it would scroll the screen.
	corner := c.screen.Cells[last]
	switch {
	case doubtful == 0, doubtful == 1 && corner.Doubtful() && corner.Trusted() == lcd.Blank:
		d.AcceptScreen()
	case doubtful <= last:
		c.incomplete = true
	}
	return c.incomplete
}

// AcceptScreen ends [Device.Incomplete].
func (d *Device) AcceptScreen() {
	if c := &d.completeness; c.screen != nil {
		c.screen.Trust()
		c.screen, c.incomplete = nil, false
	}
}

// HostScreen returns a copy of what the host has drawn, for [Device.Resume], or
// nil if there is no such screen. It ends a power-on screen.
func (d *Device) HostScreen() *lcd.Screen {
	h, ok := d.firmware.(ScreenHandler)
	if !ok {
		return nil
	}
	// Glyphs from the EEPROM are left out, since it may have changed by the next start.
	fresh, err := New(d.Config(), Wiring{Memory: d.Memory()})
	if err != nil {
		return nil
	}
	screen, atBoot := h.HostScreen(), fresh.firmware.(ScreenHandler).HostScreen()
	kept := lcd.NewScreen(screen.Rows, screen.Cols)
	copy(kept.Cells, screen.Cells)
	kept.Trust()
	kept.Cursor = screen.Cursor
	for code, glyph := range screen.UserGlyphs() {
		if glyph != atBoot.UserGlyph(code) {
			kept.Define(code, glyph)
		}
	}
	return kept
}

// Resume shows a screen from an earlier run, which is then [Device.Incomplete].
// It reports whether the screen fits.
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
	screen.Doubt()
	d.completeness = completeness{missed: true, screen: screen, incomplete: true}
	if h, ok := d.firmware.(ResumeHandler); ok {
		h.Resumed()
	}
	return true
}
