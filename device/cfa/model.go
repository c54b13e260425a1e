// Package cfa emulates the Crystalfontz CFA633 and CFA635, displays with six keys. The host sends packets with a CRC,
// and the display answers each one. Keys are reported in packets too, or kept until the host polls.
//
// Sections are the command numbers of the CFA633's data sheet. docs/models/cfa633.md lists the assumptions.
package cfa

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingVersion = "version"
	versionForm    = "h1.5,v1.9"
	bufferSize     = 64 // assumed; a host sends one packet at a time

	backlight, brightness, contrast = string(device.Backlight), string(device.Brightness), string(device.Contrast)
)

// variant holds what differs between the models.
type variant struct {
	protocol
	name, version          string
	rows, cols             int
	bauds                  []string // the factory's first
	charset                *lcd.Charset
	contrast, mostContrast int
	cursorStyles, pins     int
	leds                   []led
	dialect                *device.Dialect[*firmware]
	handlers               map[*wire.Command]handler
}

// led is one colour of a lamp, which the host sets as it sets a pin.
type led struct {
	name, doc string
	pin       int
}

var cfa633 = newVariant(variant{
	name: "cfa633", version: versionForm, rows: 2, cols: 16, bauds: []string{"19200", "115200"}, charset: lcd.A00,
	contrast: 16, mostContrast: 50, cursorStyles: 4, pins: 5,
}, writeTopRow, writeBottomRow, setFanReports, setFanPower, askSensor, setSensorReports, oneWire, setLiveDisplay,
	setFailSafe, setGlitchDelay, askFans)

var cfa635 = newVariant(variant{
	name: "cfa635", version: "h1.0,v1.4", rows: 4, cols: 20, bauds: []string{"115200", "19200"}, charset: charset635(),
	contrast: 95, mostContrast: math.MaxUint8, cursorStyles: 5, pins: 13, leds: leds635(),
})

func newVariant(v variant, own ...*wire.Command) *variant {
	v.protocol = newProtocol(&v, own...)
	v.bind()
	return &v
}

// leds635 has the pins that LCDd's driver uses.
func leds635() (list []led) {
	for i, green := range []int{11, 9, 7, 5} {
		name, doc := fmt.Sprint("led", i+1), fmt.Sprintf(" half of lamp %d from the top.", i+1)
		list = append(list, led{name, "The green" + doc, green}, led{name + "-red", "The red" + doc, green + 1})
	}
	return list
}

// charset635 has the characters whose codes LCDd's driver gives. The ROM has more, which are blank here.
func charset635() *lcd.Charset {
	set := *lcd.ASCII
	for first, text := range map[byte]string{
		0x14: "«»", 0x1D: "^", 0x24: "¤", 0x40: "¡", 0x5B: "ÄÖÑÜ§¿", 0x7B: "äöñüà",
		0x80: "°¹²³", 0x8A: "½¼±", 0x8F: "μ", 0xA0: "@£$¥èéùìòÇ", 0xAB: "Øø", 0xAE: "Åå", 0xB1: "¢",
		0xBC: "ÆæßÉ", 0xC4: "_ÈÊêç", 0xCE: "~", 0xD6: "█", 0xDE: "↑→↓←ÁÍÓÚÝáíóúý", 0xEC: "Ôô", 0xFA: `[\]{|}`,
	} {
		copy(set[first:], []rune(text))
	}
	return &set
}

// Models returns the CFA633 and the CFA635.
func Models() []*device.Model { return []*device.Model{cfa633.model(), cfa635.model()} }

func (v *variant) model() *device.Model {
	version := device.Setting{
		Name:    settingVersion,
		Doc:     "The hardware version and the firmware version that the display reports to the host.",
		Default: v.version, Hint: "hX.X,vY.Y", Parse: parseVersion,
	}
	return &device.Model{
		Name: v.name, Family: "cfa", Title: "Crystalfontz " + strings.ToUpper(v.name),
		Rows: v.rows, Cols: v.cols, Glass: device.YellowLCD,
		Settings:    append(device.LineSettings(v.bauds, []string{"8n1"}, true), version, device.KeyTimeout()),
		Indicators:  v.indicators(),
		Tables:      []*wire.Table{v.table},
		Buffer:      device.Buffer{Size: bufferSize},
		Wiring:      v.wiring(),
		Keys:        func(device.Config) []device.Key { return keys },
		Boot:        v.boot,
		Drive:       v.drive,
		CheckStored: v.checkStored,
		Tap:         newTapRules,
		Detect:      hook.Detect{Narrow: chooseModel},
	}
}

func parseVersion(text string) (string, error) {
	if len(text) != len(versionForm) || strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return "", fmt.Errorf("%.64q is not %d characters such as %s", text, len(versionForm), versionForm)
	}
	return text, nil
}

func levels(kind device.IndicatorKind, most int, doc string) device.Indicator {
	indicator := device.Indicator{Name: string(kind), Kind: kind, Doc: doc}
	for n := range most + 1 {
		indicator.Values = append(indicator.Values, strconv.Itoa(n))
	}
	return indicator
}

func (v *variant) indicators() []device.Indicator {
	list := []device.Indicator{
		device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		device.OnOffIndicator(device.Backlight, "The backlight is off while the brightness is 0."),
		levels(device.Brightness, fullPower, "The brightness of the backlight, in percent."),
		levels(device.Contrast, v.mostContrast, "The contrast, where 0 is the lightest."),
	}
	for _, l := range v.leds {
		list = append(list,
			device.Indicator{Name: l.name, Kind: device.LED, Values: []string{device.On, device.Off}, Doc: l.doc})
	}
	return list
}

func (v *variant) wiring() device.Pinout {
	if v.leds != nil {
		return device.Pinout{} // the 635's data sheet was not at hand
	}
	return device.Pinout{
		Source: `the CFA633's data sheet, "RS-232 connections" and "Power connection through J1"`,
		Warnings: []string{
			"The cable on connector J1 may also carry the supply, 5 V and 12 V. Find those wires and insulate them.",
			"Jumpers on the display choose between two pin layouts for J1. Measure which layout your cable has.",
			"Fans, temperature sensors and an ATX power switch that are wired to the display stop working, because " +
				"a serial adapter cannot run them.",
			pin.Check,
		},
	}
}
