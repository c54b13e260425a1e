package vt100

import (
	"errors"
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// ss3 begins the sequence of a function key, and of the other keys in their application modes.
const ss3 = esc + "O"

// keyKind says which modes change a key's code.
type keyKind uint8

const (
	mainKey keyKind = iota
	cursorKey
	functionKey
	keypadKey
)

// factoryKey is a key of the VT100's keyboard.
type factoryKey struct {
	legend string
	kind   keyKind
	text   string // what it sends as a plain character
	final  string // the last byte of its sequence
}

// namedKeys has the keys whose names are not their characters. ncurses' entries vt100 and vt52 list their sequences.
var namedKeys = map[string]factoryKey{
	"up":        {"↑", cursorKey, "", "A"},
	"down":      {"↓", cursorKey, "", "B"},
	"right":     {"→", cursorKey, "", "C"},
	"left":      {"←", cursorKey, "", "D"},
	"f1":        {"F1", functionKey, "", "P"},
	"f2":        {"F2", functionKey, "", "Q"},
	"f3":        {"F3", functionKey, "", "R"},
	"f4":        {"F4", functionKey, "", "S"},
	"enter":     {"Enter", mainKey, string(wire.CR), ""},
	"linefeed":  {"LF", mainKey, string(wire.LF), ""},
	"esc":       {"Esc", mainKey, esc, ""},
	"backspace": {"Bksp", mainKey, string(wire.BS), ""},
	"del":       {"Del", mainKey, string(wire.DEL), ""},
	"tab":       {"Tab", mainKey, string(wire.HT), ""},
	"space":     {"Space", mainKey, " ", ""},
	"minus":     {"-", mainKey, "-", ""},
	"plus":      {"+", mainKey, "+", ""},
	"dot":       {".", mainKey, ".", ""},
	"comma":     {",", mainKey, ",", ""},
	"kpminus":   {"-", keypadKey, "-", "m"},
	"kpcomma":   {",", keypadKey, ",", "l"},
	"kpdot":     {".", keypadKey, ".", "n"},
	"kpenter":   {"Enter", keypadKey, string(wire.CR), "M"},
}

// standardKey returns the key of that name. One that a VT100 lacks has only a legend.
func standardKey(name string) factoryKey {
	lower := strings.ToLower(name)
	if k, ok := namedKeys[lower]; ok {
		return k
	}
	digit, onKeypad := strings.CutPrefix(lower, "kp")
	switch {
	case len(name) == 1:
		return factoryKey{legend: name, text: name}
	case onKeypad && len(digit) == 1 && digit >= "0" && digit <= "9":
		return factoryKey{digit, keypadKey, digit, string(rune('p' + digit[0] - '0'))}
	}
	return factoryKey{legend: name}
}

func (k factoryKey) code(m modes) string {
	isText := k.kind == mainKey || k.kind == keypadKey && !m.applicationKeypad
	switch {
	case isText && k.text == string(wire.CR) && m.newLine:
		return k.text + string(wire.LF)
	case isText:
		return k.text
	case m.vt52 && k.kind == keypadKey:
		return esc + "?" + k.final
	case m.vt52:
		return esc + k.final
	case k.kind == cursorKey && !m.applicationCursorKeys:
		return wire.CSI + k.final
	}
	return ss3 + k.final
}

// The EEPROM has an entry for each code that the owner has given a key.
const (
	pressEntry, releaseEntry = "key-", "release-"
	longestCode              = 255
)

var keyCodes = device.KeyCodes{
	MaxBytes: longestCode, Release: true,
	Entry: func(key string, e device.KeyEvent, code []byte) (name, value string) {
		if e.Release {
			return releaseEntry + strings.ToLower(key), string(code)
		}
		return pressEntry + strings.ToLower(key), string(code)
	},
}

func checkStored(name, value string) error {
	switch {
	case !strings.HasPrefix(name, pressEntry) && !strings.HasPrefix(name, releaseEntry):
		return errors.New("the terminal stores only the codes of keys")
	case len(value) > longestCode:
		return fmt.Errorf("a code has up to %d bytes, and this has %d", longestCode, len(value))
	}
	return nil
}

// codes returns what a key sends now, and whether the owner has given it the first of these.
func (t *terminal) codes(key string) (press, release string, given bool) {
	stored, lower := t.Board.EEPROM(), strings.ToLower(key)
	press, given = stored[pressEntry+lower]
	if !given {
		press = standardKey(key).code(t.modes)
	}
	return press, stored[releaseEntry+lower], given
}

// Relabel implements [device.LegendHandler].
func (t *terminal) Relabel(key *device.Key) { key.Code, key.ReleaseCode, _ = t.codes(key.Name) }
