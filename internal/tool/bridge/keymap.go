package bridge

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const maxKeyMapSize = 64 << 10

// beforeComment matches a line's right side up to its comment. A # inside quotes starts no comment.
var beforeComment = lazy.Regexp(`^([^"#]*"(\\.|[^"\\])*")?[^#]*`)

// KeyMap overrides what the real panel's keys press. The zero KeyMap overrides nothing.
type KeyMap struct {
	// targets maps a real stroke, or a byte under its [byteName], to a stroke on the emulated panel.
	targets map[stroke]stroke
}

// find returns the stroke that key is mapped to. The warning, if any, continues [Bridge.describeKey].
func (b *Bridge) find(key host.Key, from keypad) (target stroke, warning string) {
	source := b.strokeOf(key)
	if target, ok := b.o.Keys.targets[stroke{name: byteName(key.Code)}]; ok && len(source.code) == 1 {
		return target, ""
	}
	if target, ok := b.o.Keys.targets[source.stroke]; ok {
		return target, ""
	}
	switch {
	case !b.positions.applies():
		target = match(from.strokes(), source.labels()...)
	case key.Name != "":
		target = b.positions.find(key, from)
	default:
		target = match(from.strokes(), source.labels()...)
		return target, "has no known position: the real panel has other codes than its settings say, " +
			"so its keys may press the wrong ones"
	}
	if target.name == "" {
		warning = "is not mapped"
	}
	return target, warning
}

// strokeOf returns the real panel's stroke for a key from the driver. An unknown key has only its code.
func (b *Bridge) strokeOf(key host.Key) labelledStroke {
	for _, k := range b.realKeys {
		if k.reportedAs == key && k.isReported() {
			return k.labelledStroke
		}
	}
	return labelledStroke{code: string([]byte{key.Code})}
}

// describeKey names a key of the real panel as a key map does. Only an unknown key goes by its byte.
func (b *Bridge) describeKey(key host.Key) string {
	if s := b.strokeOf(key); s.name != "" {
		return "the key " + s.String()
	}
	return "the key that sends " + byteName(key.Code)
}

// ReadKeyMap reads a file with lines of the form TO-KEY = FROM-KEY. The error lists every bad line with its number.
func ReadKeyMap(path string, from, to device.Config) (_ KeyMap, warnings []string, err error) {
	pairs, err := textfile.ReadPairs(path, maxKeyMapSize, "TO-KEY = FROM-KEY")
	k := KeyMap{targets: map[stroke]stroke{}}
	for _, pair := range pairs {
		warn := func(text string) {
			warnings = append(warnings, fmt.Sprintf("%s:%d: warning: %s", path, pair.Line, text))
		}
		if pairErr := k.add(pair, from, to, warn); pairErr != nil {
			err = errors.Join(err, fmt.Errorf("%s:%d: %w", path, pair.Line, pairErr))
		}
	}
	return k, warnings, err
}

func (k KeyMap) add(pair textfile.Pair, from, to device.Config, warn func(string)) error {
	source, err := parseSource(pair.Name, to, warn)
	if err != nil {
		return err
	}
	if _, twice := k.targets[source]; twice {
		return fmt.Errorf("%v is already mapped", source)
	}
	var target stroke
	if text := strings.TrimSpace(beforeComment().FindString(pair.Value)); !strings.EqualFold(text, "none") {
		target, err = parseStroke(text, from, warn)
	}
	if err == nil {
		k.targets[source] = target
	}
	return err
}

func parseSource(text string, to device.Config, warn func(string)) (stroke, error) {
	if digits, ok := strings.CutPrefix(strings.ToLower(text), "0x"); ok {
		code, err := strconv.ParseUint(digits, 16, 8)
		if err != nil {
			return stroke{}, fmt.Errorf("%.40q is not a byte from 0x00 to 0xFF", text)
		}
		return stroke{name: byteName(byte(code))}, nil
	}
	source, err := parseStroke(text, to, warn)
	if err != nil {
		return source, err
	}
	source = keypadAtStart(to).named(source)
	// The line carries codes, so a rule can apply only to the one stroke that the driver reports for a code.
	for _, key := range realKeysOf(to) {
		switch {
		case key.stroke == source && key.isReported():
			return source, nil
		case key.stroke == source:
			return source, fmt.Errorf("%v sends the same byte as another key: write %s", source, byteName(key.code[0]))
		}
	}
	return source, fmt.Errorf("%v of the %s sends no single byte of its own", source, to.Model().Name)
}

// parseStroke reads [MODIFIER+]KEY. A legend stays a legend in the result, so that it follows its key when the
// host changes the codes.
func parseStroke(text string, c device.Config, warn func(string)) (s stroke, err error) {
	model, keys := c.Model().Name, names.KeysAtStart(c)
	if len(keys) == 0 {
		return s, fmt.Errorf("the %s has no keys", model)
	}
	if before, after, ok := strings.Cut(text, "+"); ok && before != "" && before[0] != '"' {
		s.modifier, text = strings.ToLower(strings.TrimSpace(before)), strings.TrimSpace(after)
		if s.modifier != modifierOf(c) {
			return s, fmt.Errorf("the %s has no %.40q key to hold", model, s.modifier)
		}
	}
	var key device.Key
	if name, ok := strings.CutPrefix(strings.ToLower(text), view.NamePrefix); ok {
		key, err = c.Key(strings.TrimSpace(name))
		text = key.Name
	} else {
		if unquoted, err := strconv.Unquote(text); err == nil && text[0] == '"' {
			text = unquoted
		}
		key, err = names.Key(model, text, keys)
		if warning := view.Ambiguity(text, key, keys); err == nil && warning != "" {
			warn("on the " + model + ", " + warning)
		}
	}
	if err == nil && key.Role != "" {
		err = fmt.Errorf("%s of the %s is a %s, which cannot be pressed alone", key.Name, model, key.Role)
	}
	s.name = text
	if key.HasName(text) {
		s.name = key.Name
	}
	return s, err
}

// named replaces a legend in s with the name of the key that shows it, or "" if none does.
func (k keypad) named(s stroke) stroke {
	key, _ := names.Key("", s.name, k.keys)
	s.name = key.Name
	return s
}
