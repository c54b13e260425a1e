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

// namePrefix marks a word in a legends file as a key's name and not a legend, as in "key 1".
const namePrefix = "key "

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
		} else if warning := r.ambiguity(pair.Name, key); warning != "" {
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

// ambiguity returns a warning if word is the name of one key and the legend of another, or else "".
func (r *legendReader) ambiguity(word string, key device.Key) string {
	showing := names.Showing(word, r.keys)
	if len(showing) == 0 || slices.Contains(showing, key) {
		return ""
	}
	return fmt.Sprintf(`this labels key %s, which shows %q, and not the key that shows %q: `+
		`write "%s%[1]s" if that is right, or "%[4]s%[5]s" for the other`,
		key.Name, key.Legend, word, namePrefix, showing[0].Name)
}

// add records one line of the file, and returns the key that it labels.
func (r *legendReader) add(pair textfile.Pair) (key device.Key, err error) {
	word := pair.Name
	if name, ok := strings.CutPrefix(strings.ToLower(word), namePrefix); ok {
		word = strings.TrimSpace(name)
		key, err = r.config.Key(word)
	} else {
		key, err = names.Key(r.config.Model().Name, word, r.keys)
	}
	if err != nil {
		return key, err
	}
	if slices.Contains(r.labelled, key.Name) {
		return key, fmt.Errorf("key %s already has a legend", key.Name)
	}
	plain, shifted, _ := strings.Cut(pair.Value, "|")
	legend := Legend{Plain: strings.TrimSpace(plain), Shifted: strings.TrimSpace(shifted)}
	for _, text := range []string{legend.Plain, legend.Shifted} {
		if utf8.RuneCountInString(text) > maxLegendLength || strings.ContainsFunc(text, unicode.IsControl) {
			return key, fmt.Errorf("a legend has up to %d characters, and no control character", maxLegendLength)
		}
	}
	r.labelled = append(r.labelled, key.Name)
	if key.HasName(word) {
		r.legends[key.Name] = legend
	} else {
		r.legends[key.Legend] = legend
	}
	return key, nil
}
