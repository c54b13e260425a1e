package device

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Replaced is the kind of warning for a stored setting that a file has changed, and for other
// surprises in the EEPROM at a start.
const Replaced WarningKind = "replaced"

// Memory is what a panel keeps without power. Its values are strings of bytes. A device never
// changes a Memory's maps but makes new ones, so a Memory is safe to keep.
type Memory struct {
	// EEPROM holds the entries that have been written. An absent entry has its factory value.
	EEPROM map[string]string
	// Given holds the stored settings, key codes and messages that were assigned at the last
	// start, and Loaded the other entries that the last file supplied. A start writes only what
	// differs from these, so the same command line does not undo what the host has saved since.
	Given, Loaded map[string]string
}

func (m Memory) equal(other Memory) bool {
	return maps.Equal(m.EEPROM, other.EEPROM) && maps.Equal(m.Given, other.Given) && maps.Equal(m.Loaded, other.Loaded)
}

// CheckMemory returns an error if the memory has an entry that the model's firmware could not
// have written.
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

// Programmed returns the memory that a device with this configuration starts with. Settings
// and file entries that are new or changed since the last start are written, and a setting
// wins over a file. An entry that the last file had and this one lacks is erased, unless there
// is no file this time or it is empty.
func (c Config) Programmed(memory Memory) Memory {
	loaded := c.loaded
	if loaded == nil {
		loaded = memory.Loaded
	}
	loaded = withChanges(loaded, nil, slices.Collect(maps.Keys(c.stored)))

	asked, before := withChanges(loaded, c.stored, nil), withChanges(memory.Loaded, memory.Given, nil)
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
	return Memory{EEPROM: withChanges(memory.EEPROM, asked, dropped), Given: c.stored, Loaded: loaded}
}

// withChanges returns a copy of entries without the keys in erase, and with those in set.
func withChanges(entries, set map[string]string, erase []string) map[string]string {
	next := make(map[string]string, len(entries)+len(set))
	maps.Copy(next, entries)
	for _, key := range erase {
		delete(next, key)
	}
	maps.Copy(next, set)
	return next
}

// program applies [Config.Programmed]. If the result cannot be saved, it is still used for
// this run.
func (b *Board) program(stored Memory) {
	b.memory = b.config.Programmed(stored)
	b.warnOfReplacedSettings(stored)
	b.warnOfKeptEntries(stored)
	b.saver.lastSaved = b.memory
	if !b.memory.equal(stored) && b.wiring.StartSave == nil {
		b.saveNow(b.memory)
	}
}

// warnOfReplacedSettings warns where a file has changed a stored setting whose old value did
// not come from a file. A changed baud rate, for example, cuts a panel off from its host.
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

// warnOfKeptEntries warns of entries from [Config.WithEntries] that the last start was given and
// this one is not. An owner who deletes a key's code may expect the key to stop sending it.
func (b *Board) warnOfKeptEntries(stored Memory) {
	var kept []string
	for name, value := range stored.Given {
		_, given := b.memory.Given[name]
		_, inFile := b.memory.Loaded[name]
		if !given && !inFile && !b.config.model.setting(name).Stored && b.memory.EEPROM[name] == value {
			kept = append(kept, name)
		}
	}
	if len(kept) > 0 {
		slices.Sort(kept)
		b.Warn(Replaced, "the EEPROM keeps the codes or messages that only the last start was given (%.200s); "+
			`to take one away, give it as "" in the config file`, strings.Join(kept, ", "))
	}
}

// Setting returns a setting's current value, from the EEPROM if it is stored there.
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
