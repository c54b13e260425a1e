package device

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// Setting is something that a user chooses with NAME=VALUE.
type Setting struct {
	Name    string
	Default string
	Doc     string
	// Values lists the valid values. If they are too many to list, Hint describes them
	// instead, and Parse checks a value and returns its canonical spelling.
	Values []string
	Hint   string
	Parse  func(string) (string, error)
	// Stored says that the value is kept in the EEPROM, under the setting's name, where the
	// host or the operator can change it.
	Stored bool
	// Load, if set, makes the value the path of a file. It reads the file and returns EEPROM
	// entries, and notes for the user.
	Load func(path string, c Config) (entries map[string]string, notes []string, err error)
	// LoadText, if set, does the same for a file's contents, which it calls name in its messages.
	LoadText func(name, contents string, c Config) (entries map[string]string, notes []string, err error)
	// LiveDefault, if set, gives the default of a running panel under [Config.Live].
	LiveDefault func(*Board) string
}

// The settings that every model has.
const (
	SettingTiming = "timing"
	SettingBaud   = "baud"
	SettingFormat = "format"
)

// The settings of a model that has a [Model.BusMode].
const (
	SettingMode    = "mode"
	SettingAddress = "address"
)

// SettingKeyTimeout is the name of [KeyTimeout].
const SettingKeyTimeout = "key-timeout"

const realTiming = "real"

// Choice returns a setting that takes one of values, by default the first.
func Choice(name, doc string, values ...string) Setting {
	return Setting{Name: name, Doc: doc, Default: values[0], Values: values}
}

// Number returns a setting that takes a whole number, in decimal or as 0x1F.
func Number(name, doc string, initial, least, most int) Setting {
	hint := fmt.Sprintf("%d..%d", least, most)
	parse := func(s string) (string, error) {
		digits, base := strings.ToLower(s), 10
		if hex, ok := strings.CutPrefix(digits, "0x"); ok {
			digits, base = hex, 16
		}
		n, err := strconv.ParseInt(digits, base, 32)
		if err != nil || int(n) < least || int(n) > most {
			return "", fmt.Errorf("%.64q is not a number in %s", s, hint)
		}
		return strconv.Itoa(int(n)), nil
	}
	return Setting{Name: name, Doc: doc, Default: strconv.Itoa(initial), Hint: hint, Parse: parse}
}

// Duration returns a setting that takes a time such as 250ms.
func Duration(name, doc string, initial, least, most time.Duration) Setting {
	hint := fmt.Sprintf("%v..%v", least, most)
	parse := func(s string) (string, error) {
		d, err := time.ParseDuration(strings.ToLower(s))
		if err != nil || d < least || d > most {
			return "", fmt.Errorf("%.64q is not a time in %s, with its unit", s, hint)
		}
		return d.String(), nil
	}
	return Setting{Name: name, Doc: doc, Default: initial.String(), Hint: hint, Parse: parse}
}

// Or extends a [Number] or [Duration] to accept words as well. The first word becomes the
// default.
func (s Setting) Or(words ...string) Setting {
	parse := s.Parse
	s.Default, s.Hint = words[0], strings.Join(words, "|")+"|"+s.Hint
	s.Parse = func(text string) (string, error) {
		if word := strings.ToLower(text); slices.Contains(words, word) {
			return word, nil
		}
		value, err := parse(text)
		if err != nil {
			return "", fmt.Errorf("%w, nor %s", err, strings.Join(words, " or "))
		}
		return value, nil
	}
	return s
}

// KeyTimeout returns the setting that limits how long a key waits in a [KeyBuffer].
func KeyTimeout() Setting {
	const doc = "How long a key may wait for the host before it is dropped. " +
		"With off it waits for ever, as on the hardware."
	return Duration(SettingKeyTimeout, doc, 0, 10*time.Millisecond, time.Hour).Or(Off)
}

// InEEPROM returns the setting with Stored set.
func (s Setting) InEEPROM() Setting {
	s.Stored = true
	return s
}

// LineSettings returns the settings that every model has. The first of bauds
// and of formats is the default.
func LineSettings(bauds, formats []string, stored bool) []Setting {
	baud := Choice(SettingBaud, "The baud rate, which is the line's speed.", bauds...)
	format := Choice(SettingFormat, "Data bits, parity and stop bits.", formats...)
	baud.Stored, format.Stored = stored, stored
	return []Setting{
		Choice(SettingTiming, "With real, the panel keeps to the hardware's baud rate, command times and buffer.",
			"instant", realTiming),
		baud, format,
	}
}

// Takes describes the setting's valid values, for help texts.
func (s Setting) Takes() string {
	if s.Hint != "" {
		return s.Hint
	}
	return strings.Join(s.Values, "|")
}

// check validates value and returns its canonical spelling.
func (s Setting) check(value string) (string, error) {
	switch {
	case s.Load != nil:
		return value, nil
	case s.Parse == nil:
		return suggest.Choose(s.Name+" value", value, s.Values)
	}
	value, err := s.Parse(value)
	if err != nil {
		return "", fmt.Errorf("%s: %w", s.Name, err)
	}
	return value, nil
}
