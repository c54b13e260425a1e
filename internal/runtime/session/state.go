package session

import (
	"fmt"
	"log/slog"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
)

// OpenState opens a state file and sets o so that its panel keeps the EEPROM there.
// The file stays locked until the session is closed. A file that can be read but not
// written is no error: the cause is then in o.StoreFault.
func (s *Session) OpenState(path string, o *panel.Options) error {
	file, err := store.Open(path, o.Config.Model())
	if s.Own(file, err) == nil {
		o.Memory, o.Save, o.StoreFault = file.Memory(), file.Save, file.Unwritable()
	}
	return err
}

// WarnOfStoredROM logs a warning if the state file selects the character ROM A00,
// although the model has another by default and the user has not chosen one.
func WarnOfStoredROM(log *slog.Logger, o panel.Options) {
	memory, m := o.Config.Programmed(o.Memory), o.Config.Model()
	_, chosen := memory.Given[device.SettingROM]
	if !chosen && memory.EEPROM[device.SettingROM] == device.ROMA00 && m.FactoryROM() != device.ROMA00 {
		log.Warn(fmt.Sprintf("the state file keeps the character ROM A00, so that its texts read as before: "+
			"set rom=%s for the ROM of a real %s, or rom=a00 to end this notice", m.FactoryROM(), m.Name))
	}
}
