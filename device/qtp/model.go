// Package qtp emulates the grifo QTP 4x6, a terminal with 24 keys and one of seven displays.
// It is the firmware for package device, and executes the command table of package qtpcmd.
// Pages and figures are those of the maker's manual, release 5.10.
package qtp

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingEEPROM       = "eeprom"
	settingMode         = "mode"
	settingAddress      = "address"
	settingKeyclick     = "keyclick"
	settingFrameTimeout = "frame-timeout"
	settingScrollStep   = "scroll-step"
	settingVersion      = "version"

	modeNormal, modeMasterSlave    = "normal", "master-slave"
	oneStopBit, twoStopBits        = "8n1", "8n2"
	documentedTimeout, autoTimeout = "manual", "auto"

	indicatorKeyclick   = "keyclick"
	indicatorCharacters = "characters"

	commandMode, representationMode = "command", "representation"
)

// bauds lists the factory default first, and then the rates in the order of the set-up menu.
var bauds = []string{"19200", "9600", "4800", "2400", "1200", "38400"}

// variant holds what differs between the seven models.
type variant struct {
	suffix      string
	rows, cols  int
	displayType device.DisplayType
	// barRow says that a user character's last row is one bar, not dots (page 36).
	barRow bool
	// western says that the display has the ROM of figure B3, not that of figure B2.
	western bool
}

// Models returns the QTP 4x6 with each of its seven displays.
func Models() []*device.Model {
	return []*device.Model{
		variant{suffix: "c2", rows: 2, cols: 20, displayType: device.GreenLCD, western: true}.model(),
		variant{suffix: "c4", rows: 4, cols: 20, displayType: device.GreenLCD, western: true}.model(),
		variant{suffix: "c4b", rows: 4, cols: 20, displayType: device.GreenLCD}.model(),
		variant{suffix: "c24", rows: 2, cols: 40, displayType: device.GreenLCD}.model(),
		variant{suffix: "f2", rows: 2, cols: 20, displayType: device.Fluorescent, barRow: true}.model(),
		variant{suffix: "f4", rows: 4, cols: 20, displayType: device.Fluorescent}.model(),
		variant{suffix: "f24", rows: 2, cols: 40, displayType: device.Fluorescent, barRow: true}.model(),
	}
}

func (v variant) model() *device.Model {
	return &device.Model{
		Name: "qtp-" + v.suffix, Family: "qtp", Title: "grifo QTP 4x6-" + strings.ToUpper(v.suffix),
		Rows: v.rows, Cols: v.cols, Glass: v.displayType,
		Settings:    append(settings(), v.romSetting()),
		Indicators:  indicators(),
		Tables:      []*wire.Table{qtpcmd.Table},
		Buffer:      device.Buffer{Size: qtpcmd.BufferSize, OverwriteLast: true},
		Wiring:      wiring(),
		BusMode:     modeMasterSlave,
		KeyCodes:    device.KeyCodes{MaxBytes: 1, Entry: codeEntry},
		Messages:    storedMessages,
		Keys:        keys,
		Boot:        v.boot,
		Drive:       drive,
		Tap:         newTapRules,
		Detect:      detection,
		CheckStored: checkStored,
	}
}

func settings() []device.Setting {
	return append(device.LineSettings(slices.Clone(bauds), []string{oneStopBit, twoStopBits}, true),
		device.Choice(settingEEPROM, "The EEPROM's size in bytes. The three sizes hold 20, 45 and 97 messages.",
			"512", "1024", "2048"),
		device.Choice(settingMode,
			"In master-slave mode, the panel answers only calls that begin with its address, "+
				"sent with the ninth bit set.",
			modeNormal, modeMasterSlave).InEEPROM(),
		addressSetting(),
		device.Choice(settingKeyclick, "Whether the keys click after power-on.", device.On, device.Off).InEEPROM(),
		frameTimeoutSetting(),
		device.Duration(settingScrollStep, "How long a scrolling message takes to move by one character.",
			200*time.Millisecond, 50*time.Millisecond, 5*time.Second),
		device.Setting{
			Name: settingVersion, Default: "1.3", Hint: "0.0..9.9", Parse: parseVersion,
			Doc: "The firmware version that the panel reports.",
		},
		device.KeyTimeout(),
	)
}

func (v variant) romSetting() device.Setting {
	if v.western {
		return device.ROM(device.ROMWestern, device.ROMA00, device.ROMCyrillic)
	}
	return device.ROM(device.ROMA00, device.ROMWestern, device.ROMCyrillic)
}

func formatAddress(address int) string { return fmt.Sprintf("0x%02X", address) }

// addressSetting returns a number setting that is written in hexadecimal, as set-up shows it.
func addressSetting() device.Setting {
	const doc = "The panel's address in master-slave mode. The set-up menu calls it NAME."
	s := device.Number(settingAddress, doc, qtpcmd.FactoryAddress, 0, math.MaxUint8)
	parseNumber := s.Parse
	s.Default, s.Hint = formatAddress(qtpcmd.FactoryAddress), "0x00..0xFF"
	s.Parse = func(text string) (string, error) {
		number, err := parseNumber(text)
		if err != nil {
			return "", err
		}
		return formatAddress(device.Value(number).Int()), nil
	}
	return s.InEEPROM()
}

func frameTimeoutSetting() device.Setting {
	const doc = "How long the line must be silent before a call ends in master-slave mode. With manual, " +
		"Faceplate uses the manual's time for the baud rate. With auto, it also allows for the delays of a " +
		"serial port or a USB adapter. The commands run, serve, bridge and tap use auto by default."
	s := device.Duration(settingFrameTimeout, doc, 0, 100*time.Microsecond, 10*time.Second)
	s = s.Or(documentedTimeout, autoTimeout)
	s.LiveDefault = func(b *device.Board) string {
		return either(b.Setting(settingMode) == modeMasterSlave, autoTimeout, documentedTimeout)
	}
	return s
}

var versionForm = lazy.Regexp(`^\d\.\d$`)

func parseVersion(text string) (string, error) {
	if !versionForm().MatchString(text) {
		return "", fmt.Errorf("%.64q is not a digit, a full stop and a digit", text)
	}
	return text, nil
}

func indicators() []device.Indicator {
	onOff := []string{device.On, device.Off}
	return []device.Indicator{
		device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		device.OnOffIndicator(device.Buzzer, "Beeps and key clicks."),
		{
			Name: indicatorKeyclick, Kind: device.Status,
			Values: slices.Clone(onOff),
			Doc:    "Whether the keys click now.",
		},
		{
			Name: indicatorCharacters, Kind: device.Status,
			Values: []string{commandMode, representationMode},
			Doc: "In command mode, the panel executes one-byte commands. In representation mode, it shows " +
				"their codes as characters.",
		},
	}
}
