// Package orbital emulates the Matrix Orbital LK204-25, a display of 4 rows by 20 columns with a keypad of 25 keys
// and six outputs. Its commands begin with the byte FEh, and nearly every other byte is a character.
//
// docs/models/lk204-25.md names the manuals that the sections refer to, and lists the assumptions.
package orbital

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingWrap       = "line-wrap"
	settingScroll     = "auto-scroll"
	settingPastRowEnd = "past-row-end"
	settingUnderline  = "underline-cursor"
	settingBlock      = "block-cursor"
	settingTransmit   = "auto-transmit"
	settingRepeat     = "auto-repeat"
	settingVersion    = "version"
	settingSerial     = "serial-number"
	// These three are the names of indicators too.
	settingBacklight  = string(device.Backlight)
	settingBrightness = string(device.Brightness)
	settingContrast   = string(device.Contrast)

	repeatResend, repeatUpDown = "resend", "up-down"
	memoryOrder                = "memory-order"

	factoryBaud     = "19200"
	factoryContrast = 128
	assumedVersion  = 0x21
	blankSerial     = math.MaxUint16

	startupEntry = "startup-screen" // in the EEPROM
)

// modes are the settings that the host can change for the time being, and store with the command remember.
var modes = []device.Setting{
	device.Choice(settingWrap, "Whether text continues in the next row when a row is full.", device.On, device.Off),
	device.Choice(settingScroll, "Whether the screen scrolls up when text fills the last cell.", device.Off, device.On),
	device.Choice(settingUnderline, "Whether the underline cursor shows.", device.Off, device.On),
	device.Choice(settingBlock, "Whether the blinking block cursor shows.", device.Off, device.On),
	device.Choice(settingBacklight, "Whether the backlight is on at power-on.", device.On, device.Off),
	device.Number(settingBrightness, "The backlight's brightness at power-on.", math.MaxUint8, 0, math.MaxUint8),
	device.Number(settingContrast, "The contrast at power-on.", factoryContrast, 0, math.MaxUint8),
	device.Choice(settingTransmit,
		"When this is on, the display sends each key at once. When it is off, a key waits until the host polls.",
		device.On, device.Off),
	device.Choice(settingRepeat,
		"With resend, a key repeats while it is held. With up-down, a key sends a second code when it is released.",
		device.Off, repeatResend, repeatUpDown),
}

// Models returns the family's one model.
func Models() []*device.Model {
	return []*device.Model{{
		Name: "lk204-25", Family: "orbital", Title: "Matrix Orbital LK204-25",
		Rows: rows, Cols: cols, Glass: device.YellowLCD,
		Settings:    settings(),
		Indicators:  indicators(),
		Tables:      []*wire.Table{table},
		Buffer:      device.Buffer{Size: bufferSize},
		Wiring:      wiring(),
		KeyCodes:    device.KeyCodes{MaxBytes: 1, Release: true, Entry: codeEntry},
		Keys:        func(device.Config) []device.Key { return keys },
		Boot:        boot,
		Drive:       drive,
		CheckStored: checkStored,
		Detect:      detection,
		Tap:         newTapRules,
	}}
}

func settings() []device.Setting {
	speeds := []string{factoryBaud}
	for _, baud := range slices.Sorted(maps.Values(bauds)) {
		if speed := strconv.Itoa(baud); speed != factoryBaud {
			speeds = append(speeds, speed)
		}
	}
	list := device.LineSettings(speeds, []string{"8n1"}, true)
	for _, mode := range modes {
		list = append(list, mode.InEEPROM())
	}
	return append(list,
		device.Choice(settingPastRowEnd, "What happens to text past the end of a row while line wrap is off. "+
			"It is lost, or with memory-order it fills the rows in the order 1, 3, 2, 4.", "lost", memoryOrder),
		device.Number(settingVersion,
			"The firmware version that the display reports to the host.", assumedVersion, 0, math.MaxUint8),
		device.Number(settingSerial, "The serial number that the display reports. 65535 means that it has none yet.",
			blankSerial, 0, math.MaxUint16).InEEPROM(),
		device.KeyTimeout(),
	)
}

// levels are the values of the brightness and the contrast, and outputs the names of the outputs.
var levels, outputs = numbered("%d", 0, math.MaxUint8), numbered("gpo%d", 1, outputCount)

func numbered(format string, first, last int) (list []string) {
	for n := first; n <= last; n++ {
		list = append(list, fmt.Sprintf(format, n))
	}
	return list
}

func indicators() []device.Indicator {
	list := []device.Indicator{
		device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		device.OnOffIndicator(device.Backlight, "Whether the backlight is on."),
		{
			Name: settingBrightness, Kind: device.Brightness, Values: levels,
			Doc: "The brightness of the backlight, where 0 is the dimmest.",
		},
		{Name: settingContrast, Kind: device.Contrast, Values: levels, Doc: "The contrast, where 0 is the lightest."},
	}
	for _, name := range outputs {
		list = append(list, device.Indicator{
			Name: name, Kind: device.Output, Values: []string{device.On, device.Off},
			Doc: "The host switches this general-purpose output.",
		})
	}
	return list
}

func checkStored(key, value string) error {
	size := 1
	switch {
	case key == startupEntry:
		size = rows * cols
	case !slices.Contains(codeEntries, key):
		return fmt.Errorf("it is neither a setting, %s nor a code such as %s", startupEntry, codeEntries[0])
	}
	if len(value) != size {
		return fmt.Errorf("it has %d bytes, and must have %d", len(value), size)
	}
	return nil
}

func wiring() device.Pinout {
	return device.Pinout{
		Source: "the manual of the similar LCD4041, page 8",
		Warnings: []string{
			"The 9-pin cable may also carry the display's power supply. Find that wire and insulate it.",
			"These pin numbers come from the manual of a similar model. " +
				"That manual gives pin 4 as ground, but a PC has ground on pin 5. " +
				"Measure which pin is ground on your cable.",
			"Anything that is wired to the display's general-purpose outputs stops working, because a serial " +
				"adapter has no such outputs.",
			pin.Check,
		},
		Connectors: []device.Connector{{Name: "9-pin D-sub, RS-232", Pins: []device.Pin{
			pin.To("2", "data out", "TxD"),
			pin.To("3", "data in", "RxD"),
			pin.To(pin.Unknown, "ground", "GND"),
			pin.Supply(pin.Unknown, "supply, if the cable has it"),
		}}},
	}
}
