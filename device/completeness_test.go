package device_test

import (
	"maps"
	"slices"
	"testing"
)

func TestAKeptScreenLeavesOutTheGlyphsOfTheEEPROM(t *testing.T) {
	b := startModel(t, "qtp-c2")
	b.sendNotation(t, `ESC "!B" 1  4 14 31 4 4 4 4 0`, false) // stored
	b.sendNotation(t, `ESC "B" 2  4 4 4 4 31 14 4 0`, false)  // not stored
	kept := maps.Collect(b.HostScreen().UserGlyphs())
	equal(t, "codes", slices.Collect(maps.Keys(kept)), []byte{2})
}
