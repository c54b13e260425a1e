//go:build e2e

package e2e

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// awaitBarEnd waits for the last cell of a bar that is two dots longer than its full cells.
func awaitBarEnd(t *testing.T, panel *running, row, col int) {
	t.Helper()
	await.That(t, "the end of the bar", func() bool {
		for _, cell := range panel.snapshot(t).Cells {
			if cell.Row == row && cell.Col == col && cell.Dots[1] == 0b11000 {
				return true
			}
		}
		return false
	})
}

func TestLCDdDrivesLK204(t *testing.T) {
	t.Parallel()
	panel := run(t, "lk204-25")
	client := startLCDd(t, panel, "MtxOrb", "Type=lkd", "Size=20x4", "KeyMap_A=Up", "KeyMap_Y=Enter")
	client.claimKeys(t, "Up", "Enter")
	rows := []string{"Line 3 fills bottles", "Oil 61 C", "", "Parts 1237  Left  90"}
	client.show(t, rows...)
	panel.awaitRows(t, rows...)

	client.send(t, "widget_add s level hbar", "widget_set s level 1 3 12", "output 5")
	awaitBarEnd(t, panel, 2, 2)
	await.Equal(t, "the outputs 1 to 3", "on off on", func() string {
		is := panel.snapshot(t).Indicators
		return is["gpo1"] + " " + is["gpo2"] + " " + is["gpo3"]
	})

	panel.post(t, "keys", `{"key": "A"}`)
	client.awaitKey(t, "Up")
	panel.post(t, "keys", `{"key": "Y"}`)
	client.awaitKey(t, "Enter")
}

// Without a Model, lcd4linux takes the size from the panel's answer to its query.
func TestLCD4LinuxDrivesLK204(t *testing.T) {
	t.Parallel()
	panel := run(t, "lk204-25")
	rows := []string{"Line 3 fills bottles", "Oil 61 C", "Parts 1237"}
	const level = "Widget level {\nclass 'Bar'\nexpression 12\nmin 0\nmax 50\nlength 10\ndirection 'E'\n}"
	startLCD4Linux(t, panel, "Driver 'MatrixOrbital'\nSpeed 19200", lcd4linuxRows(rows, "Row4.Col1 'level'")+level)
	panel.awaitRows(t, rows...)
	awaitBarEnd(t, panel, 3, 2)
}
