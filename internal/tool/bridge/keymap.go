package bridge

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

const maxKeyMapSize = 64 << 10

// KeyMap overrides what the real panel's keys press. The zero KeyMap overrides nothing.
type KeyMap struct {
	// targets maps a real stroke, or a byte under its [byteName], to a stroke on the emulated panel.
	targets map[stroke]stroke
}

// find returns the stroke that key is mapped to. The warning, if any, continues "the key that sends 0x41".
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

// ReadKeyMap reads lines of the form TO-KEY = FROM-KEY. Its error lists each
// fault with its line.
func ReadKeyMap(path string, from, to device.Config) (KeyMap, error) {
	pairs, err := textfile.ReadPairs(path, maxKeyMapSize, "TO-KEY = FROM-KEY")
	k := KeyMap{targets: map[stroke]stroke{}}
	for _, pair := range pairs {
		if fault := k.add(pair, from, to); fault != nil {
			err = errors.Join(err, fmt.Errorf("%s:%d: %w", path, pair.Line, fault))
		}
	}
	return k, err
}

func (k KeyMap) add(pair textfile.Pair, from, to device.Config) error {
	source, err := parseSource(pair.Name, to)
	if err != nil {
		return err
	}
	if _, twice := k.targets[source]; twice {
		return fmt.Errorf("%v is already mapped", source)
	}
	var target stroke
	text, _, _ := strings.Cut(pair.Value, "#")
	text = strings.TrimSpace(text)
	if !strings.EqualFold(text, "none") {
		// A legend is not resolved here, so that it follows its key when the host changes the codes.
		target, err = parseStroke(text, from)
		if err != nil {
			return err
		}
	}
	k.targets[source] = target
	return nil
}

func parseSource(text string, to device.Config) (stroke, error) {
	if digits, ok := strings.CutPrefix(strings.ToLower(text), "0x"); ok {
		code, err := strconv.ParseUint(digits, 16, 8)
		if err != nil {
			return stroke{}, fmt.Errorf("%.40q is not a byte from 0x00 to 0xFF", text)
		}
		return stroke{name: byteName(byte(code))}, nil
	}
	source, err := parseStroke(text, to)
	if err != nil {
		return source, err
	}
	source = keypadAtStart(to).named(source)
	// The line carries codes, so a rule can apply only to the one stroke that the driver reports for a code.
	for _, key := range realKeysOf(to) {
		if key.stroke == source {
			if !key.isReported() {
				return source, fmt.Errorf("%v sends the same byte as another key: write %s",
					source, byteName(key.code[0]))
			}
			return source, nil
		}
	}
	return source, fmt.Errorf("%v of the %s sends no single byte of its own", source, to.Model().Name)
}

func parseStroke(text string, c device.Config) (s stroke, err error) {
	model := c.Model().Name
	if len(c.Keys()) == 0 {
		return s, fmt.Errorf("the %s has no keys", model)
	}
	if before, after, ok := strings.Cut(text, "+"); ok && before != "" {
		s.modifier, text = strings.ToLower(strings.TrimSpace(before)), strings.TrimSpace(after)
		if s.modifier != modifierOf(c) {
			return s, fmt.Errorf("the %s has no %.40q key to hold", model, s.modifier)
		}
	}
	key, err := names.Key(model, text, names.KeysAtStart(c))
	if err == nil && key.Role != "" {
		err = fmt.Errorf("%s of the %s is a %s, which cannot be pressed alone", key.Name, model, key.Role)
	}
	s.name = key.Name
	if !key.HasName(text) {
		s.name = text
	}
	return s, err
}

// named replaces a legend in s with the name of the key that shows it, or "" if none does.
func (k keypad) named(s stroke) stroke {
	key, _ := names.Key("", s.name, k.keys)
	s.name = key.Name
	return s
}
