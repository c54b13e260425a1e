package device

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Config is a model with checked settings.
type Config struct {
	model  *Model
	given  map[string]string
	stored map[string]string // the given settings that are kept in the EEPROM, and those of WithEntries
	loaded map[string]string // EEPROM entries read from files; nil if there are none
	notes  []string
	live   bool
}

// FileError is an error in a file that a setting names, as opposed to one in the setting
// itself.
type FileError struct{ Err error }

func (e *FileError) Error() string { return e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// Configure checks assignments of the form NAME=VALUE and reads the files that they name,
// relative to dir. If a name is assigned twice, the last value counts.
func (m *Model) Configure(dir string, assignments ...string) (Config, error) {
	c := Config{model: m, given: map[string]string{}, stored: map[string]string{}}
	for _, assignment := range assignments {
		name, value, hasValue := strings.Cut(assignment, "=")
		nameOf := func(s Setting) string { return s.Name }
		s, err := suggest.Find(m.Name+" setting", strings.TrimSpace(name), m.Settings, nameOf)
		if err != nil {
			return Config{}, err
		}
		if !hasValue {
			return Config{}, fmt.Errorf("setting %s needs a value: %s=%s", s.Name, s.Name, s.Takes())
		}
		c.given[s.Name], err = s.check(strings.TrimSpace(value))
		if err != nil {
			return Config{}, err
		}
	}
	if err := c.loadFiles(dir); err != nil {
		return Config{}, &FileError{err}
	}
	for _, s := range m.Settings {
		if value, ok := c.given[s.Name]; ok && s.Stored {
			c.stored[s.Name] = value
		}
	}
	return c, nil
}

func (c *Config) loadFiles(dir string) error {
	for _, s := range c.model.Settings {
		path := c.given[s.Name]
		if s.Load == nil || path == "" {
			continue
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(dir, path)
			c.given[s.Name] = path
		}
		entries, notes, err := s.Load(path, *c)
		if err != nil {
			return err
		}
		c.addFile(entries, notes)
	}
	return nil
}

func (c *Config) addFile(entries map[string]string, notes []string) {
	if len(entries) > 0 { // an empty file must not erase what the last file loaded
		c.loaded = withChanges(c.loaded, entries, nil)
	}
	c.notes = slices.Concat(c.notes, notes)
}

// Model returns the model that was configured.
func (c Config) Model() *Model { return c.model }

// Live returns the configuration for a panel on a real line, with an operator. Such a panel
// differs from the hardware where that is safer: a key's release is still sent after a reset,
// a flush or a loss of power, and repeats do not queue up. Settings default to their
// [Setting.LiveDefault].
func (c Config) Live() Config {
	c.live = true
	return c
}

// IsLive reports whether the configuration comes from [Config.Live].
func (c Config) IsLive() bool { return c.live }

// Port returns the serial parameters of a factory-new panel with these settings.
func (c Config) Port() wire.Port {
	d, _ := New(c, Wiring{}) // New fails only for invalid memory, and there is none
	return d.Port()
}

// Notes returns messages for the user about the files that were read.
func (c Config) Notes() []string { return c.notes }

// Assignments returns the settings that were given, as sorted NAME=VALUE.
func (c Config) Assignments() []string {
	var list []string
	for _, name := range slices.Sorted(maps.Keys(c.given)) {
		list = append(list, name+"="+c.given[name])
	}
	return list
}

// Get returns a setting's value on a factory-new panel: the assigned value, or else the one
// from a file, or else the default. It returns "" for a setting that the model lacks.
func (c Config) Get(name string) Value {
	s := c.model.setting(name)
	if value, ok := c.given[name]; ok {
		return Value(value)
	}
	if value, ok := c.loaded[name]; ok && s.Stored {
		return Value(value)
	}
	return Value(s.Default)
}

// setting returns the zero Setting for a name that the model lacks.
func (m *Model) setting(name string) Setting {
	if i := slices.IndexFunc(m.Settings, func(s Setting) bool { return s.Name == name }); i >= 0 {
		return m.Settings[i]
	}
	return Setting{}
}

// Value is a setting's checked value.
type Value string

// On reports whether the value is [On].
func (v Value) On() bool { return v == On }

// Int returns the value as a number, or 0 if it is not a number.
func (v Value) Int() int {
	n, _ := strconv.ParseInt(string(v), 0, 32)
	return int(n)
}

// Size returns the two numbers of a value such as 4x20, or zeros if it has another form.
func (v Value) Size() (rows, cols int) {
	before, after, _ := strings.Cut(string(v), "x")
	return Value(before).Int(), Value(after).Int()
}

// Duration returns the value as a duration, or 0 if it is not a duration.
func (v Value) Duration() time.Duration {
	d, _ := time.ParseDuration(string(v))
	return d
}
