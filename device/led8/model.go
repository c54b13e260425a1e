// Package led8 emulates the LED8, a till's customer display of eight seven-segment digits and four
// lamps, which many makers sell. It is the firmware for package device, and follows the sheet
// "LED8 bits customer display command".
package led8

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingAlign          = "align"
	alignRight, alignLeft = "right", "left"

	// bufferSize is assumed. The sheet says only that there is no handshake.
	bufferSize = 64
)

// lamps are in the order of the commands' parameters.
var lamps = []device.Indicator{
	lamp("price", "The number is a unit price."),
	lamp("total", "The number is the total."),
	lamp("paid", "The number is what the customer has paid."),
	lamp("change", "The number is the change."),
}

func lamp(name, doc string) device.Indicator {
	return device.Indicator{Name: name, Kind: device.LED, Values: []string{device.Off, device.On}, Doc: doc}
}

// Models returns the family's one model.
func Models() []*device.Model {
	return []*device.Model{{
		Name: "led8", Family: "led8", Title: "Generic LED8",
		Rows: 1, Cols: digitCount, Glass: device.SevenSegment,
		Settings: append(
			device.LineSettings([]string{"2400", "9600", "4800", "1200", "600", "300"}, []string{"8n1"}, false),
			device.Choice(settingAlign,
				"The side of the display on which a number of fewer than eight digits stands.", alignRight, alignLeft)),
		Indicators: slices.Concat([]device.Indicator{
			device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		}, lamps),
		Tables: []*wire.Table{table},
		Buffer: device.Buffer{Size: bufferSize},
		Wiring: device.Pinout{
			Source: "the command sheet, instructions 1 to 3",
			Warnings: []string{
				"The cable also carries the display's 5 V supply from the till. Find that wire and insulate it.",
				"The line is RS-232 without handshake wires. " +
					"The maker's sheet gives no pin numbers, so check each wire with a meter.",
			},
		},
		Boot:  boot,
		Drive: drive,
		// Its commands for text are borrowed from the CD5220.
		Detect: hook.Detect{Yields: true, CannotShow: hasLetters},
	}}
}

func hasLetters(t *wire.Token) bool { return bytes.ContainsFunc(t.Payload(), unicode.IsLetter) }

func drive(device.Config) device.Drive {
	d := device.Drive{
		Table:       table,
		Charset:     lcd.ASCII,
		Clear:       clearScreen.With(),
		WriteAt:     writeNumber,
		WholeRows:   true,
		OnlyNumbers: true,
		Indicators:  map[string]func(device.Value) wire.Call{},
	}
	lit := make([]int, len(lamps)) // one command sets all lamps, so it must repeat the others
	for i, lamp := range lamps {
		d.Indicators[lamp.Name] = func(v device.Value) wire.Call {
			lit[i] = slices.Index(lamp.Values, string(v))
			return setLamps.With(slices.Clone(lit)...)
		}
	}
	return d
}

// writeNumber sends a row. The protocol has no blank, so a gap between digits becomes minus signs.
func writeNumber(_, _ int, text []byte) wire.Call {
	number := bytes.ReplaceAll(bytes.TrimSpace(text), []byte{' '}, []byte{minus})
	if len(number) == 0 {
		return clearScreen.With()
	}
	return showNumber.WithPayload(append(number, wire.CR))
}
