package recording

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
)

// keepFormerROM gives A00 to a header that names no ROM: such a file was written
// by a release in which every model had that ROM.
func (h *Header) keepFormerROM(c device.Config) {
	if c.Model().FactoryROM() != "" && !namesROM(c) {
		h.Settings, h.formerROM = append(h.Settings, device.SettingROM+"="+device.ROMA00), true
	}
}

// Notice returns what to tell a user who plays the recording with these further
// settings, or "".
func (h Header) Notice(settings ...string) string {
	if !h.formerROM {
		return ""
	}
	h.Settings = h.Settings[:len(h.Settings)-1]
	c, _, err := h.Configure(settings...)
	if err != nil || namesROM(c) || c.Model().FactoryROM() == device.ROMA00 {
		return ""
	}
	return fmt.Sprintf("the recording names no character ROM, so it keeps A00 and reads as before; "+
		"a real %s has rom=%s", c.Model().Name, c.Model().FactoryROM())
}

func namesROM(c device.Config) bool {
	return slices.Contains(c.Assignments(), device.SettingROM+"="+string(c.Get(device.SettingROM)))
}
