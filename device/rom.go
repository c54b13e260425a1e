package device

import "github.com/faceplate-hmi/faceplate/lcd"

// SettingROM is the name of [ROM].
const SettingROM = "rom"

// The values of [ROM].
const (
	ROMA00      = "a00"
	ROMWestern  = "western"
	ROMCyrillic = "cyrillic"
)

var roms = map[Value]*lcd.Charset{ROMWestern: lcd.Western, ROMCyrillic: lcd.Cyrillic}

// ROM returns the setting that chooses a display's character ROM, by default the first of
// names. It is kept in the EEPROM, because the meaning of stored texts depends on it.
func ROM(names ...string) Setting {
	return Choice(SettingROM, "The display's character ROM, which says what each code shows.", names...).InEEPROM()
}

// Charset returns the ROM that a value of [ROM] names. For a model without that setting the
// value is "", and the result is [lcd.A00].
func (v Value) Charset() *lcd.Charset {
	if rom, ok := roms[v]; ok {
		return rom
	}
	return lcd.A00
}

// FactoryROM returns the default of the model's [ROM], or "" if it has no such setting.
func (m *Model) FactoryROM() string { return m.setting(SettingROM).Default }
