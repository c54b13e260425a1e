// Package sharing holds the rule for which panels can share one line as a bus: each is
// in its model's bus mode, all have the same family, baud rate and format, and no two
// have the same address. The server applies it to emulated panels, and package host
// to real ones.
package sharing

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// BusSettings are the settings that decide whether a panel can be on a bus.
type BusSettings struct {
	Model         *device.Model
	Mode, Address device.Value
	Port          wire.Port
}

// OfConfig returns the settings of a panel that is set as c says.
func OfConfig(c device.Config) BusSettings {
	return BusSettings{c.Model(), c.Get(device.SettingMode), c.Get(device.SettingAddress), c.Port()}
}

// OfDevice returns the current settings of an emulated panel, including those in its EEPROM.
func OfDevice(d *device.Device) BusSettings {
	return BusSettings{d.Config().Model(), d.Setting(device.SettingMode), d.Setting(device.SettingAddress), d.Port()}
}

// Conflict is a reason why a panel cannot be on a bus.
type Conflict struct {
	Setting string // the setting to change, or "" if no setting would help
	Cause   string // a sentence in which "it" is the panel
}

// Bus collects the panels of one line. The zero value is an empty bus.
type Bus struct {
	// The first panel that is in its bus mode sets the family, baud rate and format.
	first     BusSettings
	firstName string
	names     map[device.Value]string // the panels by address
}

// Join adds a panel to the bus, or returns the reasons why it does not fit.
func (b *Bus) Join(name string, s BusSettings) (conflicts []Conflict) {
	refuse := func(setting, format string, args ...any) []Conflict {
		return append(conflicts, Conflict{setting, fmt.Sprintf(format, args...)})
	}
	switch {
	case s.Model.BusMode == "":
		return refuse("", "a %s has no address, so it needs a line of its own", s.Model.Name)
	case string(s.Mode) != s.Model.BusMode:
		return refuse(device.SettingMode, "it needs mode = %q, not %q, or a line of its own", s.Model.BusMode, s.Mode)
	case b.names == nil:
		b.first, b.firstName, b.names = s, name, map[device.Value]string{}
	case s.Model.Family != b.first.Model.Family:
		return refuse("", "it is a %s, and %s is a %s, which speaks another protocol",
			s.Model.Name, b.firstName, b.first.Model.Name)
	}
	port := b.first.Port
	if s.Port.Baud != port.Baud {
		conflicts = refuse(device.SettingBaud, "it has baud %d, and %s has %d", s.Port.Baud, b.firstName, port.Baud)
	}
	if s.Port.Format != port.Format {
		conflicts = refuse(device.SettingFormat, "it has format %v, and %s has %v",
			s.Port.Format, b.firstName, port.Format)
	}
	if other, taken := b.names[s.Address]; taken {
		conflicts = refuse(device.SettingAddress, "it has address %s, and so has %s", s.Address, other)
	}
	if conflicts == nil {
		b.names[s.Address] = name
	}
	return conflicts
}

// Modes lists the bus modes of the models, each once.
func Modes(models []*device.Model) (modes []string) {
	for _, m := range models {
		if m.BusMode != "" && !slices.Contains(modes, m.BusMode) {
			modes = append(modes, m.BusMode)
		}
	}
	return modes
}
