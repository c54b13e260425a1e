package device

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// SettingKeysConfirmed is the name of [KeysConfirmed].
const SettingKeysConfirmed = "keys-confirmed"

// KeysConfirmed returns the setting of a model whose factory codes are [KeyCodes.Guessed].
func KeysConfirmed() Setting {
	const doc = "Set this to on once you have checked the key codes against the machine. " +
		"That ends the caution keys-unconfirmed."
	return Choice(SettingKeysConfirmed, doc, Off, On)
}

// KeyEvent is an occasion on which a key can send a code.
type KeyEvent struct{ Shifted, Release bool }

// CodeOn returns the bytes that the key sends on an event.
func (k Key) CodeOn(e KeyEvent) string {
	switch {
	case e.Shifted && e.Release:
		return k.ShiftedReleaseCode
	case e.Shifted:
		return k.ShiftedCode
	case e.Release:
		return k.ReleaseCode
	}
	return k.Code
}

// KeyCodes describes the codes that an owner can give a model's keys. The zero value says that
// the codes are fixed.
type KeyCodes struct {
	MaxBytes int  `json:"max_bytes"` // in one code
	Release  bool `json:"release"`   // a key can send a code as it comes up
	Shifted  bool `json:"shifted"`   // a key has other codes after the shift key
	// Guessed says that the maker has not published the factory codes, so a real panel may send
	// others. Such a model has the setting [KeysConfirmed].
	Guessed bool `json:"guessed"`
	// Entry returns the EEPROM entry that makes a key send code, or nothing if code is empty.
	// It is called only for a key, an event and a length that the model allows.
	Entry func(key string, e KeyEvent, code []byte) (name, value string) `json:"-"`
	// Repeat, unless it is nil, returns the text for the model's file of key codes with which a held
	// key repeats, or does not if period is 0. file is "" or an earlier result. For any other, ok is false.
	Repeat func(c Config, file, key string, delay, period time.Duration) (text string, ok bool) `json:"-"`
}

// CodeEntry returns the EEPROM entry that makes the key of that name send code. The error says
// why the model cannot do that.
func (m *Model) CodeEntry(key string, e KeyEvent, code []byte) (name, value string, err error) {
	switch can := m.KeyCodes; {
	case m.Keys == nil:
		err = fmt.Errorf("the %s has no keys", m.Name)
	case can.MaxBytes == 0:
		err = fmt.Errorf("the codes of the %s are fixed in its firmware, so a key cannot be given one", m.Name)
	case e.Shifted && !can.Shifted:
		err = fmt.Errorf("the %s has no shifted codes", m.Name)
	case e.Release && !can.Release:
		err = fmt.Errorf("the %s sends nothing when a key is released", m.Name)
	case len(code) > can.MaxBytes && can.MaxBytes == 1:
		err = fmt.Errorf("a key of the %s sends one byte, and this is %d", m.Name, len(code))
	case len(code) > can.MaxBytes:
		err = fmt.Errorf("a key of the %s sends up to %d bytes, and this is %d", m.Name, can.MaxBytes, len(code))
	default:
		name, value = can.Entry(key, e, code)
	}
	return name, value, err
}

// IsGuessed reports whether a key's code is still a factory code that is [KeyCodes.Guessed].
func (d *Device) IsGuessed(key Key, e KeyEvent) bool {
	can := d.board.config.model.KeyCodes
	if !can.Guessed || key.CodeOn(e) == "" {
		return false
	}
	name, _ := can.Entry(key.Name, e, nil)
	_, written := d.board.memory.EEPROM[name]
	return !written
}

// Messages describes the numbered texts that a model stores for its host to show. A text is
// spelled as in a file of the command messages.
type Messages struct {
	// Entry returns the EEPROM entry that holds a text. The error says why it cannot.
	Entry func(c Config, number int, text string) (name, value string, err error)
	// Parse reads the contents of a file of messages. It returns the texts by their numbers, and
	// notes for the user. The path appears only in the notes and the error.
	Parse func(c Config, path, contents string) (texts map[int]string, notes []string, err error)
	// Text returns the text that has these character codes.
	Text func(c Config, codes []byte) string
	// Erased is the text of a message that has never been stored.
	Erased string
}

// WithEntries returns the configuration with EEPROM entries that are programmed by the rule
// for a stored setting: see [Config.Programmed].
func (c Config) WithEntries(entries map[string]string) (Config, error) {
	if err := c.model.CheckMemory(Memory{EEPROM: entries}); err != nil {
		return Config{}, err
	}
	c.stored = withChanges(c.stored, entries, nil)
	return c, nil
}

// WithFile returns the configuration as if a setting had named a file with these contents.
func (c Config) WithFile(setting, contents string) (Config, error) {
	s := c.model.setting(strings.ToLower(setting))
	switch {
	case s.LoadText == nil:
		return Config{}, fmt.Errorf("the %s has no setting %.64q that takes a file", c.model.Name, setting)
	case c.given[s.Name] != "":
		return Config{}, errors.New("the setting " + s.Name + " names a file as well: give only one of the two")
	}
	entries, notes, err := s.LoadText(s.Name, contents, c)
	if err != nil {
		return Config{}, err
	}
	c.addFile(entries, notes)
	return c, nil
}
