package device

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Replaced is the kind of warning for a stored setting that a file has changed.
const Replaced WarningKind = "replaced"

// Memory is what a panel keeps without power. Its values are strings of bytes.
// A device never changes a Memory's maps: each write makes new ones.
type Memory struct {
	// EEPROM holds the entries that were ever written. One that is absent has its
	// factory value.
	EEPROM map[string]string
	// Given is what the stored settings were set to at the last start, and
	// Loaded is what the last file gave beside them. Only an entry that is asked
	// for anew is written, so the same settings do not undo what the host has
	// saved since.
	Given, Loaded map[string]string
}

func (m Memory) equal(other Memory) bool {
	return maps.Equal(m.EEPROM, other.EEPROM) && maps.Equal(m.Given, other.Given) && maps.Equal(m.Loaded, other.Loaded)
}

// CheckMemory refuses a memory that the model's firmware would not have written.
func (m *Model) CheckMemory(memory Memory) error {
	for _, key := range slices.Sorted(maps.Keys(memory.EEPROM)) {
		if err := m.checkEntry(key, memory.EEPROM[key]); err != nil {
			return fmt.Errorf("EEPROM entry %q: %w", key, err)
		}
	}
	return nil
}

func (m *Model) checkEntry(key, value string) error {
	if s := m.setting(key); s.Stored {
		spelling, err := s.check(value)
		if err == nil && spelling != value {
			err = fmt.Errorf("%q must be spelled %q", value, spelling)
		}
		return err
	}
	if m.CheckStored == nil {
		return fmt.Errorf("the %s stores nothing of that name", m.Name)
	}
	return m.CheckStored(key, value)
}

// Programmed returns the memory as a device with this configuration starts with
// it. What is newly asked for is written, a setting before a file. What the last
// file gave and this one lacks is erased; without a file, or with one that has
// no entries, it stays.
func (c Config) Programmed(memory Memory) Memory {
	loaded := c.loaded
	if loaded == nil {
		loaded = memory.Loaded
	}
	loaded = changed(loaded, nil, slices.Collect(maps.Keys(c.stored)))

	asked, before := changed(loaded, c.stored, nil), changed(memory.Loaded, memory.Given, nil)
	var dropped []string
	for key := range memory.Loaded {
		if _, ok := asked[key]; !ok {
			dropped = append(dropped, key)
		}
	}
	maps.DeleteFunc(asked, func(key, value string) bool {
		old, ok := before[key]
		return ok && old == value
	})
	return Memory{EEPROM: changed(memory.EEPROM, asked, dropped), Given: c.stored, Loaded: loaded}
}

func changed(entries, set map[string]string, erase []string) map[string]string {
	next := make(map[string]string, len(entries)+len(set))
	maps.Copy(next, entries)
	for _, key := range erase {
		delete(next, key)
	}
	maps.Copy(next, set)
	return next
}

// program writes what the configuration newly asks for. If that cannot be
// saved, it still holds for this run.
func (b *Board) program(stored Memory) {
	b.memory = b.config.Programmed(stored)
	b.warnOfReplacedSettings(stored)
	b.saver.safe = b.memory
	if !b.memory.equal(stored) && b.wiring.StartSave == nil {
		b.saveNow(b.memory)
	}
}

// warnOfReplacedSettings tells where a file has changed a stored setting, other
// than from one value of its own to another. That can cut a panel off from its host.
func (b *Board) warnOfReplacedSettings(stored Memory) {
	for _, s := range b.config.model.Settings {
		before, written := stored.EEPROM[s.Name]
		now := cmp.Or(b.memory.EEPROM[s.Name], s.Default)
		_, given := b.memory.Given[s.Name]
		_, inFile := b.memory.Loaded[s.Name]
		if !s.Stored || !written || given || now == before || inFile && stored.Loaded[s.Name] == before {
			continue
		}
		cause := "the file gives it"
		if !inFile {
			cause = "the file no longer gives it"
		}
		b.Warn(Replaced, "the stored %s=%s becomes %s, because %s; to keep it, add --set %[1]s=%[2]s",
			s.Name, before, now, cause)
	}
}

// Setting returns a setting's present value, from the EEPROM if it is stored.
func (b *Board) Setting(name string) Value {
	s := b.config.model.setting(name)
	if value, ok := b.memory.EEPROM[name]; ok && s.Stored {
		return Value(value)
	}
	if _, given := b.config.given[name]; !given && b.config.live && s.LiveDefault != nil {
		return Value(s.LiveDefault(b))
	}
	return b.config.Get(name)
}

// EEPROM returns the entries that were written. The caller must not change them.
func (b *Board) EEPROM() map[string]string { return b.memory.EEPROM }
