package qtp

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// choices is what the operator has chosen in set-up, and not yet saved.
type choices struct {
	masterSlave bool
	baud        int // an index into bauds
	twoStopBits bool
	click       bool
	address     byte
	initialise  bool
}

func storedChoices(b *device.Board) choices {
	return choices{
		masterSlave: b.Setting(settingMode) == modeMasterSlave,
		baud:        slices.Index(bauds, string(b.Setting(device.SettingBaud))),
		twoStopBits: b.Port().Format != wire.Format8N1,
		click:       b.Setting(settingKeyclick).On(),
		address:     byte(b.Setting(settingAddress).Int()),
	}
}

func (c *choices) settings() map[string]string {
	return map[string]string{
		settingMode:          either(c.masterSlave, modeMasterSlave, modeNormal),
		device.SettingBaud:   bauds[c.baud],
		device.SettingFormat: either(c.hasTwoStopBits(), twoStopBits, oneStopBit),
		settingKeyclick:      device.OnOff(c.click),
		settingAddress:       formatAddress(int(c.address)),
	}
}

func (c *choices) hasTwoStopBits() bool { return c.twoStopBits && !c.masterSlave }

// menu is one item of local set-up. The item whose change is nil is SAVE and EXIT.
type menu struct {
	show   func(*choices) string
	change func(*choices)
}

// hexBase splits the address into its two hexadecimal digits, which are edited separately.
const hexBase = 16

var menus = []menu{
	{
		show:   func(c *choices) string { return "COMMUNICATION " + either(c.masterSlave, "M.-S.", "Norm.") },
		change: func(c *choices) { c.masterSlave = !c.masterSlave },
	},
	{
		show:   func(c *choices) string { return "BAUD RATE " + bauds[c.baud] },
		change: func(c *choices) { c.baud = (c.baud + 1) % len(bauds) },
	},
	{
		show:   func(c *choices) string { return "STOP BIT " + either(c.hasTwoStopBits(), "2", "1") },
		change: func(c *choices) { c.twoStopBits = !c.twoStopBits && !c.masterSlave },
	},
	{
		show:   func(c *choices) string { return "KEYCLICK " + either(c.click, "ON", "OFF") },
		change: func(c *choices) { c.click = !c.click },
	},
	{
		show:   showAddress("NAME (Hex) >%X<%X"),
		change: func(c *choices) { c.address += hexBase },
	},
	{
		show:   showAddress("NAME (Hex) %X>%X<"),
		change: func(c *choices) { c.address = c.address/hexBase*hexBase + (c.address+1)%hexBase },
	},
	{
		show:   func(c *choices) string { return "EEPROM DATA " + either(c.initialise, "INIT", "NOINIT") },
		change: func(c *choices) { c.initialise = !c.initialise },
	},
	{show: func(*choices) string { return "SAVE and EXIT" }},
}

func showAddress(format string) func(*choices) string {
	return func(c *choices) string { return fmt.Sprintf(format, c.address/hexBase, c.address%hexBase) }
}

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
