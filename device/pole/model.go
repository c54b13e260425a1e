// Package pole emulates a pole display of 2 rows by 20 columns, as many makers sell it for tills.
// It is the firmware for package device, with four command sets: Logic Controls, AEDEX, DSP800 and
// UTC's standard mode. docs/models/pole.md has the manuals that the tables cite, and the assumptions.
package pole

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	rows, cols         = 2, 20
	cells              = rows * cols
	upperRow, lowerRow = 0, 1

	settingEmulation  = "emulation"
	settingAck        = "ack"
	settingScrollStep = "scroll-step"

	bitsInByte = 8
	bufferSize = 256 // assumed
)

var brightness = device.Indicator{
	Name: string(device.Brightness), Kind: device.Brightness, Values: []string{"20", "40", "60", "100"},
	Doc: "The brightness, in percent.",
}

var (
	characters = wire.Range(' ', 0xFF)
	tables     = []*wire.Table{logic, aedex, dsp800, utc}
)

// Models returns the pole display.
func Models() []*device.Model {
	bauds, formats := []string{"9600", "2400", "4800", "19200", "38400"}, []string{"8n1", "8e1", "8o1", "7e1", "7o1"}
	return []*device.Model{{
		Name: "pole", Family: "pole", Title: "Generic pole display",
		Rows: rows, Cols: cols, Glass: device.Fluorescent,
		Settings: append(device.LineSettings(bauds, formats, false),
			device.Choice(settingEmulation,
				"The command set that the host uses.", logic.Name, aedex.Name, dsp800.Name, utc.Name),
			device.Choice(settingAck, "Whether a DSP800 display answers each command with ACK or NAK.",
				device.On, device.Off),
			device.Duration(settingScrollStep, "How long a scrolling message waits before it moves by one more column.",
				250*time.Millisecond, 10*time.Millisecond, 10*time.Second)),
		Indicators: []device.Indicator{
			{
				Name: string(device.Display), Kind: device.Display,
				Values: []string{device.On, device.Off, device.Blink},
				Doc:    "Whether the text is shown.",
			},
			brightness,
		},
		Tables: tables,
		Aux:    "the receipt printer",
		Buffer: device.Buffer{Size: bufferSize},
		Boot:   boot,
		Drive:  drive,
		Detect: hook.Detect{NextTable: tableAfter, Selection: selection, NeedsText: true},
	}}
}

func tableOf(c device.Config) *wire.Table {
	name := string(c.Get(settingEmulation))
	return tables[slices.IndexFunc(tables, func(t *wire.Table) bool { return t.Name == name })]
}
