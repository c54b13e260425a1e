//go:build e2e

package e2e

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

var crystalfontzRows = map[string][]string{
	"633": {"Line 3 is filled", "Oil 61 C"},
	"635": {"Line 3 fills bottles", "Oil 61 C", "Parts 1237", "Left 90"},
}

func TestLCDdDrivesCrystalfontz(t *testing.T) {
	t.Parallel()
	for model, rows := range crystalfontzRows {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			panel := run(t, "cfa"+model)
			client := startLCDd(t, panel, "CFontzPacket", "Model="+model)
			client.claimKeys(t, "Up", "Escape")
			client.show(t, rows...)
			panel.awaitRows(t, rows...)

			panel.post(t, "keys", `{"key": "up"}`)
			client.awaitKey(t, "Up")
			panel.post(t, "keys", `{"key": "exit"}`)
			client.awaitKey(t, "Escape")
			if model == "635" {
				client.send(t, "output 129")
				await.Equal(t, "the LEDs", "on off on", func() string {
					is := panel.snapshot(t).Indicators
					return strings.Join([]string{is["led1"], is["led1-red"], is["led4-red"]}, " ")
				})
			}
		})
	}
}

func TestLCD4LinuxDrivesCFA633(t *testing.T) {
	t.Parallel()
	panel, rows := run(t, "cfa633"), crystalfontzRows["633"]
	startLCD4Linux(t, panel, "Driver 'Crystalfontz'\nModel '633'\nSpeed 19200", lcd4linuxRows(rows))
	panel.awaitRows(t, rows...)
}

// The key's widget sets a variable, which the last row shows.
func TestLCD4LinuxDrivesCFA635(t *testing.T) {
	t.Parallel()
	panel, rows := run(t, "cfa635"), crystalfontzRows["635"][:3]
	const widgets = "Variables {\nhit 0\n}\nWidget key {\nclass 'Keypad'\nposition 'up'\nexpression hit=7\n}\n" +
		"Widget hits {\nclass 'Text'\nexpression hit\nwidth 1\nupdate 100\n}"
	layout := lcd4linuxRows(rows, "Row4.Col1 'hits'", "Keypad1 'key'") + widgets
	startLCD4Linux(t, panel, "Driver 'Crystalfontz'\nModel '635'\nSpeed 115200", layout)
	panel.awaitRows(t, append(rows[:3:3], "0")...)
	panel.post(t, "keys", `{"key": "up"}`)
	panel.awaitRow(t, 3, "7")
}
