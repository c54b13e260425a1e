//go:build e2e

package e2e

import "testing"

func TestLCDdDrivesBA63(t *testing.T) {
	t.Parallel()
	panel := run(t, "ba63")
	client := startLCDd(t, panel, "serialVFD", "Size=20x2", "Type=8", "use_parallel=no", "Speed=9600")

	client.show(t, "Espresso        1.20", "TOTAL          12.50")
	panel.awaitRows(t, "Espresso        1.20", "TOTAL          12.50")

	client.show(t, "Espresso        1.20", "TOTAL 13.70")
	panel.awaitRows(t, "Espresso        1.20", "TOTAL 13.70")
}

// lcd4linux has its own way to write the columns 10 and 20.
func TestLCD4LinuxDrivesBA63(t *testing.T) {
	t.Parallel()
	const mark = "Widget mark {\nclass 'Text'\nexpression '*'\nwidth 1\n}\n"
	panel := run(t, "ba63")
	startLCD4Linux(t, panel, "Driver 'WincorNixdorf'\nModel 'BA63'\nSpeed 9600",
		lcd4linuxRows([]string{"Espresso........1.20", "Sum"}, "Row2.Col10 'mark'", "Row2.Col20 'mark'")+mark)
	panel.awaitRows(t, "Espresso........1.20", "Sum      *         *")
}
