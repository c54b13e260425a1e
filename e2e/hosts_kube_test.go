//go:build e2e

package e2e

import "testing"

func TestLCDdDrivesKube(t *testing.T) {
	t.Parallel()
	panel := run(t, "kube")
	client := startLCDd(t, panel, "serialPOS", "Size=20x2", "Type=Epson", "Speed=9600")

	client.show(t, "Espresso 1.20", "    TOTAL 12.50")
	panel.awaitRows(t, "Espresso 1.20", "    TOTAL 12.50")

	client.show(t, "Espresso 1.20", "    TOTAL 13.70")
	panel.awaitRows(t, "Espresso 1.20", "    TOTAL 13.70")
}
