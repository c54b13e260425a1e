// Package apt emulates the AMiT APT1000G, a terminal of 4 rows by 20 columns with 27 keys. It
// is the firmware for package device, and executes the command table of package aptcmd.
// Numbers in parentheses are sections of the maker's manual, version 1.00.
package apt

import (
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	settingInterface  = "interface"
	settingEcho       = "echo"
	settingCRLF       = "crlf"
	settingDisplay    = "display"
	settingAutorepeat = "autorepeat"
	settingContrast   = "contrast"
	settingBrightness = "brightness"
	settingCursor     = "cursor"

	rs232, rs232RTS, rs485, rs422     = "rs232", "rs232-rts", "rs485", "rs422"
	overwrite, scroll                 = "overwrite", "scroll"
	evenParity, oddParity, noParity   = "8e1", "8o1", "8n1"
	lineCursor, blockCursor, noCursor = "line", "block", "none"

	factoryContrast = 5

	indicatorKeyboard = "keyboard"
)

var bauds = []string{"19200", "9600", "4800", "2400", "1200", "600", "300", "150"}

// Models returns the APT1000G.
func Models() []*device.Model {
	return []*device.Model{{
		Name: "apt1000g", Family: "apt", Title: "AMiT APT1000G",
		Rows: aptcmd.Rows, Cols: aptcmd.Cols, Glass: device.YellowLCD,
		Settings:   settings(),
		Indicators: indicators(),
		Tables:     []*wire.Table{aptcmd.Table},
		Buffer:     device.Buffer{Size: aptcmd.BufferSize},
		Wiring:     wiring(),
		Keys:       keys,
		Boot:       boot,
		Drive:      drive,
		Tap:        newTapRules,
	}}
}

// settings returns the settings, with the factory values of section 11.1 as defaults.
func settings() []device.Setting {
	return append(device.LineSettings(bauds, []string{evenParity, oddParity, noParity}, true),
		device.Choice(settingInterface,
			"The interface, which decides when keys are sent. "+
				"With rs232-rts they wait for CTS, and with rs485 they wait until the host sends ESC S.",
			rs232, rs232RTS, rs485, rs422).InEEPROM(),
		device.Choice(settingEcho, "Shows each key on the display, as well as sending it to the host.",
			device.Off, device.On).InEEPROM(),
		device.Choice(settingCRLF, "Adds a line feed to each carriage return.", device.Off, device.On).InEEPROM(),
		device.Choice(settingDisplay,
			"What happens after the last row. With overwrite, the cursor goes to the first row. "+
				"With scroll, the text moves up.",
			overwrite, scroll).InEEPROM(),
		device.Choice(settingAutorepeat, "Repeats a key that is held.", device.On, device.Off).InEEPROM(),
		device.Number(settingContrast, "The contrast at power-on.", factoryContrast, 0, aptcmd.MaxContrast).InEEPROM(),
		device.Number(settingBrightness,
			"The brightness in the configuration menu. It has no effect on this panel's LCD.",
			aptcmd.MaxBrightness, 0, aptcmd.MaxBrightness).InEEPROM(),
		device.Choice(settingCursor, "The cursor at power-on.", lineCursor, blockCursor, noCursor).InEEPROM(),
		device.KeyTimeout(),
		device.ROM(device.ROMCyrillic, device.ROMA00),
	)
}

func indicators() []device.Indicator {
	return []device.Indicator{
		device.OnOffIndicator(device.Display, "The display is on while the panel has power."),
		device.OnOffIndicator(device.Backlight, "The backlight is on while the panel has power."),
		{
			Name: string(device.Contrast), Kind: device.Contrast, Values: levels(aptcmd.MaxContrast),
			Doc: "The contrast, where 0 is the lightest.",
		},
		{
			Name: indicatorKeyboard, Kind: device.Status, Values: []string{device.On, device.Off},
			Doc: "This is off while the host has blocked the keys.",
		},
	}
}

func levels(highest int) (list []string) {
	for n := range highest + 1 {
		list = append(list, strconv.Itoa(n))
	}
	return list
}

// boot starts the menu if DIP switch 4 is on, and otherwise the terminal. Moving the switch
// later does not change the mode (4.3).
func boot(b *device.Board) device.Firmware {
	port := b.Port()
	port.ParityErrors = port.Format.Parity != wire.NoParity
	port.Handshake = b.Setting(settingInterface) == rs232RTS
	b.SetPort(port)
	if b.IsHeld(configSwitch) {
		return newMenu(b)
	}
	return newTerminal(b)
}

func snapshotOf(screen *lcd.Screen, contrast int, blocked bool) device.Snapshot {
	s := device.SnapshotOf(screen)
	s.Indicators[string(device.Backlight)] = device.On
	s.Indicators[string(device.Contrast)] = strconv.Itoa(contrast)
	s.Indicators[indicatorKeyboard] = device.OnOff(!blocked)
	return s
}
