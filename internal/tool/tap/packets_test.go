package tap

import "testing"

func TestReportsAmongPacketsAreNoDifference(t *testing.T) {
	const (
		clearScreen, cleared = "0x06 0x00 0x97 0x5B", "0x46 0x00 0xF1 0x1D"
		refused, upPressed   = "0xC6 0x00 0x3D 0x91", "0x80 0x01 0x01 0x71 0xC2"
		poll, upIsDown       = "0x18 0x00 0x16 0x54", "0x58 0x03 0x01 0x01 0x00 0xFC 0x86"
	)
	for lines, want := range map[string]int{
		">" + clearScreen + "|<" + upPressed + " " + cleared + " " + upPressed: 0,
		">" + poll + "|<" + upIsDown:       0,
		">" + clearScreen + "|<" + refused: 1,
	} {
		if _, warnings := converse(t, "cfa635", lines); len(warnings) != want {
			t.Errorf("%s: got %q", lines, warnings)
		}
	}
}
