// Package ba63 emulates the Wincor Nixdorf BA63, a customer display of 2 rows by 20 columns that
// takes a few of the VT100's control sequences. It is the firmware for package device.
// docs/models/ba63.md has its sources and assumptions.
package ba63

import (
	"maps"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	rows, cols      = 2, 20
	settingCodePage = "codepage"
	bufferSize      = 256 // assumed
)

// Models returns the BA63.
func Models() []*device.Model {
	bauds, formats := []string{"9600", "1200", "2400", "4800", "19200"}, []string{"8o1", "8e1", "8n1"}
	return []*device.Model{{
		Name: "ba63", Family: "ba63", Title: "Wincor BA63",
		Rows: rows, Cols: cols, Glass: device.Fluorescent,
		Settings: append(
			device.LineSettings(bauds, formats, false),
			device.Setting{
				Name: settingCodePage,
				Doc: "The code page for the characters above 7Fh at power-on. " +
					"The commands show and bridge select the same page on a real display.",
				Default: defaultPage, Values: slices.Sorted(maps.Keys(pageCodes)),
			}),
		Indicators: []device.Indicator{
			device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		},
		Tables: []*wire.Table{table},
		Buffer: device.Buffer{Size: bufferSize},
		Wiring: device.Pinout{
			Source: "the Siemens/Riva technical manual, General notes",
			Warnings: []string{
				"The RS-232 cable also carries the display's 12 V supply. Find that wire and insulate it.",
				pin.Check,
			},
		},
		Boot:  boot,
		Drive: drive,
	}}
}

func pageCode(c device.Config) byte { return pageCodes[string(c.Get(settingCodePage))] }

func drive(c device.Config) device.Drive {
	return device.Drive{
		Table:            table,
		Charset:          charsets[pageCode(c)],
		SetUp:            []wire.Call{setCountry.With(int(pageCode(c)))},
		Clear:            eraseScreen.With(),
		ClearKeepsCursor: true,
		MoveTo:           func(row, col int) wire.Call { return moveTo.With(row, col) },
	}
}
