package qdata

import "github.com/faceplate-hmi/faceplate/lcd"

// The maker has published neither the factory key codes nor the dots of the
// custom characters, so the values in this file are Faceplate's own.

// keypad holds what the keys send, by row and from the left. The last row
// leaves out the shift key.
type keypad struct{ plain, shifted []string }

// keypads is indexed by the number of keys.
var keypads = map[int]keypad{
	24: {
		plain:   []string{"ABCD", "789/", "456*", "123-", ".0 +", "\x1b\b\r"},
		shifted: []string{"abcd", "789/", "456*", "123-", ".0 +", "\x1b\b\r"},
	},
	40: {
		plain:   []string{"ABCDE", "FGHIJ", "KLMNO", "PQRST", "UVWXY", "Z7890", "12345", "6 \b\r"},
		shifted: []string{"abcde", "fghij", "klmno", "pqrst", "uvwxy", "z!?/.", "+-*=,", ": \b\r"},
	},
}

// factoryGlyphs have the codes listed in QTERM-II appendix B.
var factoryGlyphs = [Glyphs]Glyph{
	{0x00, lcd.Glyph{0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x04, 0x00}}, // arrow up
	{0x01, lcd.Glyph{0x04, 0x04, 0x04, 0x04, 0x15, 0x0E, 0x04, 0x00}}, // arrow down
	{0x02, lcd.Glyph{0x00, 0x01, 0x01, 0x02, 0x12, 0x0C, 0x04, 0x00}}, // tick
	{0x03, lcd.Glyph{0x04, 0x0E, 0x0E, 0x0E, 0x1F, 0x00, 0x04, 0x00}}, // bell
	{0x04, lcd.Glyph{0x0E, 0x11, 0x11, 0x1F, 0x1B, 0x1B, 0x1F, 0x00}}, // padlock
	{0x05, lcd.Glyph{0x1F, 0x11, 0x0A, 0x04, 0x0A, 0x15, 0x1F, 0x00}}, // hourglass
	{0x06, lcd.Glyph{0x0E, 0x0A, 0x0E, 0x15, 0x0E, 0x04, 0x0A, 0x11}}, // figure
	{0x1C, lcd.Glyph{0x00, 0x10, 0x08, 0x04, 0x02, 0x01, 0x00, 0x00}}, // backslash
}

// factory returns the configuration of a new terminal.
func (t Terminal) factory() *document {
	d := &document{Config: Config{Glyphs: factoryGlyphs}}
	for p, spec := range parameters {
		d.Params[p] = spec.factory
	}
	for i, s := range settings {
		d.settings[i] = s.values[0]
	}
	pad := keypads[t.Rows*t.Cols]
	for row, codes := range pad.plain {
		col := t.Cols
		for i := range len(codes) {
			col--
			if row == t.Rows-1 && col == t.ShiftCol {
				col--
			}
			key := &d.Keys[row][col]
			key.Plain.Press = String{{Kind: HostData, Data: []byte{codes[i]}}}
			key.Shifted.Press = String{{Kind: HostData, Data: []byte{pad.shifted[row][i]}}}
		}
	}
	return d
}
