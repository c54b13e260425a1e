package device

import (
	"fmt"
	"maps"
	"slices"
)

// Memory is what a panel keeps without power. Its values are strings of bytes.
// A device never changes a Memory's maps: each write makes new ones.
type Memory struct {
	// EEPROM holds the entries that were ever written. One that is absent has its
	// factory value.
	EEPROM map[string]string
	// Given is what the settings and their files asked for at the last start.
	// Only an entry that is asked for anew is written, so the same settings do
	// not undo what the host has saved since.
	Given map[string]string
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
		return fmt.Errorf("a %s stores nothing of that name", m.Name)
	}
	return m.CheckStored(key, value)
}

// Programmed returns the memory as a device with this configuration starts with it.
func (c Config) Programmed(memory Memory) Memory {
	changes := maps.Clone(c.program)
	maps.DeleteFunc(changes, func(key, value string) bool {
		before, asked := memory.Given[key]
		return asked && before == value
	})
	return Memory{EEPROM: changed(memory.EEPROM, changes, nil), Given: c.program}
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
	if !maps.Equal(b.memory.EEPROM, stored.EEPROM) || !maps.Equal(b.memory.Given, stored.Given) {
		b.save(b.memory)
	}
}

// Setting returns a setting's present value, from the EEPROM if it is stored.
func (b *Board) Setting(name string) Value {
	if value, ok := b.memory.EEPROM[name]; ok && b.config.model.setting(name).Stored {
		return Value(value)
	}
	return b.config.Get(name)
}

// EEPROM returns the entries that were written. The caller must not change them.
func (b *Board) EEPROM() map[string]string { return b.memory.EEPROM }

// Store erases and sets EEPROM entries, all or none, and reports whether they
// are safe. If not, it has raised a warning and the old contents stand.
func (b *Board) Store(set map[string]string, erase ...string) bool {
	next := Memory{EEPROM: changed(b.memory.EEPROM, set, erase), Given: b.memory.Given}
	if maps.Equal(next.EEPROM, b.memory.EEPROM) {
		return true
	}
	if !b.save(next) {
		return false
	}
	b.memory = next
	return true
}

func (b *Board) save(m Memory) bool {
	if b.wiring.Save == nil {
		return true
	}
	err := b.wiring.Save(m)
	if err != nil {
		b.Warn(StoreFailed, "the EEPROM was not written: %v", err)
	}
	return err == nil
}
