//go:build e2e

package e2e

import "testing"

func TestLCDdDrivesPole(t *testing.T) {
	t.Parallel()
	panel := run(t, "pole", "--set", "emulation=aedex")
	client := startLCDd(t, panel, "serialPOS", "Size=20x2", "Type=AEDEX", "Speed=9600")

	client.show(t, "Espresso        1.20", "TOTAL          12.50")
	panel.awaitRows(t, "Espresso        1.20", "TOTAL          12.50")

	client.show(t, "Espresso        1.20", "Thank you!")
	panel.awaitRows(t, "Espresso        1.20", "Thank you!")
}
