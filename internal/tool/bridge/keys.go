package bridge

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

// stroke is a key, alone or with its panel's shift or ALT. The zero stroke is no key.
type stroke struct{ modifier, name string }

func (s stroke) String() string {
	if s.modifier == "" {
		return s.name
	}
	return s.modifier + "+" + s.name
}

// labelledStroke is a stroke with its legend and the bytes that it sends. Either may be empty.
type labelledStroke struct {
	stroke
	legend, code string
}

// labels returns the texts used to match the stroke on another keypad: its legend, then its code's usual legend.
func (s labelledStroke) labels() (labels []string) {
	if s.legend != "" {
		labels = append(labels, s.legend)
	}
	if len(s.code) == 1 {
		labels = append(labels, keycode.Legend(s.code[0]))
	}
	return labels
}

func (s labelledStroke) String() string {
	if s.legend == "" || s.legend == s.name {
		return s.stroke.String()
	}
	return fmt.Sprintf("%v (%s)", s.stroke, s.legend)
}

// match tries each label in order, and returns the first stroke that has it.
func match(strokes []labelledStroke, labels ...string) stroke {
	for _, label := range labels {
		for _, s := range strokes {
			if slices.Contains(s.labels(), label) {
				return s.stroke
			}
		}
	}
	return stroke{}
}

// modifierOf returns the name of a panel's shift or ALT key, or "".
func modifierOf(c device.Config) string {
	for _, key := range c.Keys() {
		if key.Role == device.Modifier {
			return key.Name
		}
	}
	return c.Model().ShiftKey
}

// keypad is a panel's keys, with the legends that they have at some moment.
type keypad struct {
	config device.Config
	keys   []device.Key
}

func keypadAtStart(c device.Config) keypad { return keypad{c, names.KeysAtStart(c)} }

// modifier is like [modifierOf], but returns "" if the settings have made shift an ordinary key.
func (k keypad) modifier() string {
	name := modifierOf(k.config)
	if name == k.config.Model().ShiftKey && !slices.ContainsFunc(k.keys, k.isShift) {
		return ""
	}
	return name
}

// isShift reports whether key is the shift key and has not been reprogrammed.
func (k keypad) isShift(key device.Key) bool {
	if !key.HasName(k.config.Model().ShiftKey) {
		return false
	}
	factory, _ := k.config.Key(key.Name) // the key is one of the model's
	return key.Legend == factory.Legend
}

// describe names a stroke, and adds its legend if that differs from its name or from its factory legend.
func (k keypad) describe(s stroke) string {
	legendIn := func(keys []device.Key) string {
		key := keys[slices.IndexFunc(keys, func(key device.Key) bool { return key.Name == s.name })]
		if s.modifier != "" {
			return cmp.Or(key.Shifted, key.Legend)
		}
		return key.Legend
	}
	if legend := legendIn(k.keys); legend != legendIn(k.config.Keys()) || legend != "" && legend != s.name {
		return fmt.Sprintf("%v (%s)", s, cmp.Or(legend, "no code"))
	}
	return s.String()
}

// strokes lists the strokes that do something, the plain ones first.
func (k keypad) strokes() []labelledStroke {
	var plain, shifted []labelledStroke
	modifier := modifierOf(k.config)
	for _, key := range k.keys {
		if key.Role != "" || k.isShift(key) {
			continue
		}
		if key.Legend != "" {
			plain = append(plain, labelledStroke{stroke{name: key.Name}, key.Legend, key.Code})
		}
		if key.ShiftedCode != "" && key.ShiftedCode != key.Code {
			shifted = append(shifted, labelledStroke{stroke{modifier, key.Name}, key.Shifted, key.ShiftedCode})
		}
	}
	return append(plain, shifted...)
}

// realKey is a stroke of the real panel, with the key that its driver reports for the stroke's code.
type realKey struct {
	labelledStroke
	reportedAs host.Key
}

// isReported is false if the driver reports another stroke with the same code instead.
func (k realKey) isReported() bool {
	return k.reportedAs.Name == k.name && k.reportedAs.Shifted == (k.modifier != "")
}

func realKeysOf(c device.Config) (list []realKey) {
	pad := keypadAtStart(c)
	senders := keycode.Senders(pad.keys, c.Drive().KeySequences)
	for _, s := range pad.strokes() {
		if sender, ok := senders[s.code]; ok {
			list = append(list, realKey{s, host.Key{Code: s.code[0], Name: sender.Name, Shifted: sender.Shifted}})
		}
	}
	return list
}

func byteName(code byte) string { return fmt.Sprintf("0x%02X", code) }
