// Package qterm emulates the Beijer QTERM-II, QTERM-IV and P40, which are terminals of
// 4 rows by 20 columns with 24 or 40 keys. Package catalog lists its [Models], and
// package device runs them. The command tables are in internal/family/qtermcmd, and the
// reader of the owner's configuration file is in internal/family/qdata.
//
// The package uses the manuals' terms:
//
//   - A string is what QDATA assigns to a key, a macro or an event. It holds host data,
//     which is sent to the host, local data, which the terminal executes as if the host
//     had sent it, and pauses.
//   - In duplex mode bytes flow freely in both directions. In block and multidrop mode,
//     which the QTERM-II lacks, they travel in packets that end with the EOP byte.
//   - In those two modes host data is collected in the edit buffer, a part of the screen.
//     Its contents are sent as one entry when a string holds the EOP.
//
// Section numbers refer to the QTERM-II manual, unless they begin with "IV".
package qterm

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingKeypad  = "keypad"
	settingQData   = "qdata"
	settingJumper  = "jumper"
	settingVersion = "version"

	jumperEnable, jumperDisable = "enable", "disable"

	modeDuplex, modeMultidrop = "duplex", "multidrop"

	indicatorShift = "shift"
	indicatorEdit  = "edit"
)

// variant holds the differences between the three models.
type variant struct {
	name, title string
	iv          bool // It has the features of the QTERM-IV.
	shiftRight  bool // The shift key is at the lower right (IV 6.3.2).
}

// Models returns the QTERM-II, the QTERM-IV and the P40.
func Models() []*device.Model {
	return []*device.Model{
		variant{name: "qterm2", title: "Beijer QTERM-II"}.model(),
		variant{name: "qterm4", title: "Beijer QTERM-IV", iv: true}.model(),
		variant{name: "qterm-p40", title: "Beijer QTERM-P40", iv: true, shiftRight: true}.model(),
	}
}

func (v variant) model() *device.Model {
	return &device.Model{
		Name: v.name, Family: "qterm", Title: v.title,
		Rows: qtermcmd.Rows, Cols: qtermcmd.Cols, Glass: device.YellowLCD,
		Settings:    v.settings(),
		Indicators:  v.indicators(),
		Tables:      []*wire.Table{v.table()},
		Aux:         "a bar code reader",
		AuxPort:     wire.Port{Baud: 1200, Format: wire.Format8N1}, // 4.5.6
		Buffer:      device.Buffer{Size: qtermcmd.BufferSize},
		Wiring:      v.wiring(),
		ShiftKey:    shiftAlias,
		BusMode:     v.busMode(),
		KeyCodes:    keyCodes,
		Keys:        v.keys,
		Boot:        v.boot,
		Drive:       v.drive,
		Tap:         newTapRules,
		Detect:      detection,
		CheckStored: v.checkStored,
	}
}

func (v variant) busMode() string {
	if v.iv {
		return modeMultidrop
	}
	return ""
}

func (v variant) table() *wire.Table {
	if v.iv {
		return qtermcmd.IV
	}
	return qtermcmd.II
}

func (v variant) settings() []device.Setting {
	settings := append(device.LineSettings(qdata.Bauds, qdata.Formats, true),
		device.Choice(settingKeypad, "The number of keys.", smallKeypad, largeKeypad),
		device.Setting{
			Name: settingQData, Hint: "FILE", Doc: "A QDATA file to load into the EEPROM.",
			Load: func(path string, c device.Config) (map[string]string, []string, error) {
				return v.terminal(c.Get(settingKeypad)).Load(path)
			},
			LoadText: func(name, contents string, c device.Config) (map[string]string, []string, error) {
				return v.terminal(c.Get(settingKeypad)).Parse(name, contents)
			},
		},
		device.KeysConfirmed(),
		device.Choice(settingJumper,
			"The EEPROM's jumper. With disable, neither the host nor the operator can write to the EEPROM.",
			jumperEnable, jumperDisable),
		device.Setting{
			Name: settingVersion, Default: "v3.0", Hint: "v0.0..v9.9", Parse: parseVersion,
			Doc: "The firmware version with which the terminal answers ESC N.",
		},
		device.KeyTimeout(),
	)
	if !v.iv {
		return settings
	}
	return append(settings,
		device.Choice(qdata.SettingMode,
			"The serial mode. In block and multidrop mode, all data travels in packets.",
			qdata.Modes...).InEEPROM(),
		device.Number(qdata.SettingAddress, "The unit's address in multidrop mode.",
			1, 1, qtermcmd.MaxAddress).InEEPROM(),
	)
}

var versionForm = lazy.Regexp(`^([vV]?)(\d\.\d)$`)

// parseVersion accepts a version with or without its leading letter. It keeps the case of that
// letter, since a host may compare all four characters.
func parseVersion(text string) (string, error) {
	parts := versionForm().FindStringSubmatch(text)
	if parts == nil {
		return "", fmt.Errorf("%.64q is not a version such as v2.1", text)
	}
	return cmp.Or(parts[1], "v") + parts[2], nil
}

func (v variant) indicators() []device.Indicator {
	list := []device.Indicator{
		device.OnOffIndicator(device.Display, "The display is off after its time-out, or after ESC U."),
		device.OnOffIndicator(device.Backlight, "The backlight."),
		{
			Name: string(device.Contrast), Kind: device.Contrast, Values: numbers(0, qtermcmd.MaxValue),
			Doc: "The contrast, where 0 is the lightest.",
		},
		device.OnOffIndicator(device.Buzzer, "Beeps and key clicks."),
	}
	onOff, light := []string{device.On, device.Off}, []string{device.Off, device.On, device.Blink}
	add := func(name string, kind device.IndicatorKind, values []string, doc string) {
		list = append(list, device.Indicator{Name: name, Kind: kind, Values: slices.Clone(values), Doc: doc})
	}
	add(ledNames[shiftLED], device.LED, light, "The LED of the shift key.")
	for n := len(ledNames) - 1; n > shiftLED; n-- {
		add(ledNames[n], device.LED, light, fmt.Sprintf("LED %d, counted from the right.", n))
	}
	for _, name := range outputNames {
		add(name, device.Output, light, "A digital output.")
	}
	add(indicatorShift, device.Status, onOff, "Whether the next key is shifted.")
	if v.iv {
		add(indicatorEdit, device.Status, onOff,
			"This is on while the operator edits an entry. The terminal then ignores the host's packets.")
	}
	return list
}

// checkStored validates one EEPROM entry. It assumes the large keypad, whose keys include
// those of the small one.
func (v variant) checkStored(key, value string) error {
	if isPage, err := v.checkPage(key, value); isPage {
		return err
	}
	return v.terminal(largeKeypad).CheckEntry(key, value)
}
