package bridge

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	familyAPT = "apt"
	// shiftKey is also the name of the QTERM's indicator for it.
	shiftKey, altKey = "shift", "alt"
	shiftLegend      = "Shift"
)

// stroke is a key, alone or with its panel's shift or ALT. The zero stroke is no key.
type stroke struct{ modifier, name string }

func (s stroke) String() string {
	if s.modifier == "" {
		return s.name
	}
	return s.modifier + "+" + s.name
}

// meant is a stroke with its meanings, the most telling first.
type meant struct {
	stroke
	meanings []string
}

func (m meant) String() string {
	if m.meanings[0] == m.name || m.modifier == altKey {
		return m.stroke.String()
	}
	return fmt.Sprintf("%v (%s)", m.stroke, m.meanings[0])
}

// modifierOf returns the name of a panel's shift or ALT key, or "".
func modifierOf(c device.Config) string {
	for _, name := range []string{shiftKey, altKey} {
		if _, err := c.Key(name); err == nil {
			return name
		}
	}
	return ""
}

// keypad is a panel's keys, with the legends that they have at some moment.
type keypad struct {
	config device.Config
	keys   []device.Key
}

func (k keypad) strokes() []meant { return strokesOf(k.config, k.keys) }

// modifier is [modifierOf], but "" if a QDATA file has made shift an ordinary key.
func (k keypad) modifier() string {
	name := modifierOf(k.config)
	if name == shiftKey && !slices.ContainsFunc(k.keys, isShift) {
		return ""
	}
	return name
}

func isShift(key device.Key) bool { return key.Alias == shiftKey && key.Legend == shiftLegend }

// describe names a stroke, and adds what it sends if that is not what it sent at the factory.
func (k keypad) describe(s stroke) string {
	legendIn := func(keys []device.Key) string {
		key := keys[slices.IndexFunc(keys, func(key device.Key) bool { return key.Name == s.name })]
		if s.modifier == shiftKey {
			return cmp.Or(key.Shifted, key.Legend)
		}
		return key.Legend
	}
	if legend := legendIn(k.keys); legend != legendIn(k.config.Keys()) {
		return fmt.Sprintf("%v (%s)", s, cmp.Or(legend, "no code"))
	}
	return s.String()
}

// strokesOf lists the strokes that send something, the plain ones first.
func strokesOf(c device.Config, keys []device.Key) []meant {
	var plain, shifted []meant
	for _, key := range keys {
		alone := stroke{name: key.Name}
		switch {
		case key.Role != "" || isShift(key):
		case c.Model().Family == familyAPT:
			code := aptcmd.KeyCodes[key.Name]
			plain = append(plain, meant{alone, []string{key.Legend, meaningOf(code)}})
			if key.Shifted == "" { // the others set the contrast
				shifted = append(shifted, meant{stroke{altKey, key.Name}, []string{meaningOf(code + aptcmd.AltBit)}})
			}
		default:
			if key.Legend != "" {
				plain = append(plain, meant{alone, []string{key.Legend}})
			}
			if key.Shifted != "" {
				shifted = append(shifted, meant{stroke{shiftKey, key.Name}, []string{key.Shifted}})
			}
		}
	}
	return append(plain, shifted...)
}

var controlLegends = map[byte]string{wire.CR: "Enter", wire.BS: "Bksp", ' ': "Space", wire.HT: "Tab", wire.ESC: "Esc", wire.DEL: "Del"}

// meaningOf returns the legend of a key that sends code.
func meaningOf(code byte) string {
	if legend, ok := controlLegends[code]; ok {
		return legend
	}
	if code > ' ' && code < wire.DEL {
		return string(rune(code))
	}
	return wire.Notation([]byte{code})
}

func byteName(code byte) string { return fmt.Sprintf("0x%02X", code) }

// match returns the first of strokes that has one of meanings.
func match(strokes []meant, meanings ...string) stroke {
	for _, meaning := range meanings {
		for _, s := range strokes {
			if slices.Contains(s.meanings, meaning) {
				return s.stroke
			}
		}
	}
	return stroke{}
}
