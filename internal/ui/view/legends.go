package view

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// These limit a legends file, in bytes, and one legend, in characters.
const (
	maxLegendsSize  = 64 << 10
	maxLegendLength = 32
)

// NamePrefix marks a word in a user's file as a key's name and not a legend, as in "key 1".
const NamePrefix = "key "

// Legends are custom key labels. The map's key is a [device.Key.Name], or the legend to replace.
type Legends map[string]Legend

// Legend says how a key is labelled and shown. One that has no text, but sets another field, leaves
// the key's own text as it is.
type Legend struct {
	// Plain is the text on the key, and Shifted is its text under shift.
	Plain, Shifted string
	// Color is a word that [ParseColor] takes. Without one, the view chooses.
	Color string
	// Hidden keeps the key out of the views, so that an operator cannot press it. A program still can.
	Hidden bool
	// Confirm makes the views ask before they press the key.
	Confirm bool
}

func (l Legend) style() Style {
	style := Style{Hidden: l.Hidden, Confirm: l.Confirm}
	if l.Color != "" {
		style.Color, _ = ParseColor(l.Color) // whoever reads a file reports a wrong colour, with its line
	}
	return style
}

// apply relabels keys in place, and returns their styles by name.
//
// An entry that replaces a legend goes on whichever key currently has that legend, so it follows
// when the host assigns the code to another key. It is not applied if several keys have that legend.
func (l Legends) apply(keys []device.Key) map[string]Style {
	styles := map[string]Style{}
	count := map[string]int{}
	for _, key := range keys {
		count[key.Legend]++
	}
	for i, key := range keys {
		legend, ok := l[key.Name]
		if !ok && count[key.Legend] == 1 {
			legend, ok = l[key.Legend]
			ok = ok && !slices.ContainsFunc(keys, func(k device.Key) bool { return k.HasName(key.Legend) })
		}
		if !ok || key.InMenu {
			continue
		}
		style := legend.style()
		if style != (Style{}) {
			styles[key.Name] = style
		}
		if style == (Style{}) || legend.Plain != "" || legend.Shifted != "" {
			keys[i].Legend, keys[i].Shifted = legend.Plain, legend.Shifted
		}
	}
	return styles
}

// ReadLegends reads a file with lines of the form KEY = TEXT or KEY = TEXT | SHIFTED. It returns
// warnings as notes. The error lists every bad line with its number.
func ReadLegends(path string, c device.Config) (_ Legends, notes []string, err error) {
	pairs, err := textfile.ReadPairs(path, maxLegendsSize, "KEY = TEXT")
	r := legendReader{config: c, keys: names.KeysAtStart(c), legends: Legends{}}
	for _, pair := range pairs {
		key, pairErr := r.add(pair)
		if pairErr != nil {
			err = errors.Join(err, fmt.Errorf("%s:%d: %w", path, pair.Line, pairErr))
		} else if warning := Ambiguity(pair.Name, key, r.keys); warning != "" {
			notes = append(notes, fmt.Sprintf("%s:%d: warning: %s", path, pair.Line, warning))
		}
	}
	return r.legends, notes, err
}

// legendReader holds the state while one file is read.
type legendReader struct {
	config   device.Config
	keys     []device.Key
	legends  Legends
	labelled []string // the names of the keys that the file has labelled so far
}

// add records one line of the file, and returns the key that it labels.
func (r *legendReader) add(pair textfile.Pair) (key device.Key, err error) {
	key, byName, err := FindKey(r.config.Model().Name, pair.Name, r.keys)
	if err != nil {
		return key, err
	}
	if slices.Contains(r.labelled, key.Name) {
		return key, fmt.Errorf("key %s already has a legend", key.Name)
	}
	// Released versions accept these characters in a file of legends, so they are left out and not refused.
	value := strings.Join(strings.FieldsFunc(pair.Value, disturbsText), "")
	plain, shifted, _ := strings.Cut(value, "|")
	legend := Legend{Plain: strings.TrimSpace(plain), Shifted: strings.TrimSpace(shifted)}
	for _, text := range []string{legend.Plain, legend.Shifted} {
		if err := CheckLabel(text); err != nil {
			return key, err
		}
	}
	r.labelled = append(r.labelled, key.Name)
	if byName {
		r.legends[key.Name] = legend
	} else {
		r.legends[key.Legend] = legend
	}
	return key, nil
}

// FindKey returns the key that a word in a user's file means, and whether the word is its name. The
// word is a name, a legend among keys, or "key NAME". The model is only used in the error.
func FindKey(model, word string, keys []device.Key) (key device.Key, byName bool, err error) {
	if name, ok := strings.CutPrefix(strings.ToLower(word), NamePrefix); ok {
		name = strings.TrimSpace(name)
		if i := slices.IndexFunc(keys, func(k device.Key) bool { return k.HasName(name) }); i >= 0 {
			return keys[i], true, nil
		}
	}
	key, err = names.Key(model, word, keys)
	return key, key.HasName(word), err
}

// Ambiguity returns a warning if word is the name of key and the legend of another one, or else "".
func Ambiguity(word string, key device.Key, keys []device.Key) string {
	showing := names.Showing(word, keys)
	if len(showing) == 0 || slices.Contains(showing, key) {
		return ""
	}
	return fmt.Sprintf(`this means key %s, which shows %q, and not the key that shows %q: `+
		`write "%s%[1]s" if that is right, or "%[4]s%[5]s" for the other`,
		key.Name, key.Legend, word, NamePrefix, showing[0].Name)
}

// CheckLabel says why a text cannot be put on a key or a lamp.
func CheckLabel(text string) error {
	if utf8.RuneCountInString(text) > maxLegendLength || strings.ContainsFunc(text, unicode.IsControl) {
		return fmt.Errorf("a label has up to %d characters, and no control character", maxLegendLength)
	}
	for _, r := range text {
		if disturbsText(r) {
			return fmt.Errorf("the label holds the invisible character %U, as pasted text may: type it anew", r)
		}
	}
	return nil
}

// disturbsText reports whether r breaks the line or turns the text after it around, which would make
// STOP read POTS and garble a caution that names the key. The marks of right-to-left scripts do neither.
func disturbsText(r rune) bool {
	const directionMarks = "\u061c\u200e\u200f"
	return unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) && !strings.ContainsRune(directionMarks, r)
}
