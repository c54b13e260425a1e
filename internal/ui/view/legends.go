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

// The limits of a file of legends.
const (
	maxLegendsSize  = 64 << 10
	maxLegendLength = 32
)

// namePrefix, as in "key 1", says in a file that a key's name is meant, and no legend.
const namePrefix = "key "

// Legends are what an owner has had printed on the keys, by [device.Key.Name] or
// by the legend that they replace.
type Legends map[string]Legend

// Legend is the text on a key, and its text under shift.
type Legend struct{ Plain, Shifted string }

// apply puts a text that replaces a legend on whichever key has that legend now.
// So it stays with its code when the host gives that to another key.
func (l Legends) apply(keys []device.Key) {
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
		if ok && !key.InMenu {
			keys[i].Legend, keys[i].Shifted = legend.Plain, legend.Shifted
		}
	}
}

// ReadLegends reads lines of the form KEY = TEXT or KEY = TEXT | SHIFTED. The
// notes are its warnings, and its error lists each fault with its line.
func ReadLegends(path string, c device.Config) (_ Legends, notes []string, err error) {
	pairs, err := textfile.ReadPairs(path, maxLegendsSize, "KEY = TEXT")
	r := legendReader{config: c, keys: names.KeysAtStart(c), legends: Legends{}}
	for _, pair := range pairs {
		key, fault := r.add(pair)
		if fault != nil {
			err = errors.Join(err, fmt.Errorf("%s:%d: %w", path, pair.Line, fault))
		} else if doubt := r.doubt(pair.Name, key); doubt != "" {
			notes = append(notes, fmt.Sprintf("%s:%d: warning: %s", path, pair.Line, doubt))
		}
	}
	return r.legends, notes, err
}

// legendReader is the state of one file's reading.
type legendReader struct {
	config   device.Config
	keys     []device.Key
	legends  Legends
	labelled []string // the names of the keys that have a line
}

// doubt words the warning for a word that is the name of one key and the legend of another.
func (r *legendReader) doubt(word string, key device.Key) string {
	showing := names.Showing(word, r.keys)
	if len(showing) == 0 || slices.Contains(showing, key) {
		return ""
	}
	return fmt.Sprintf(`this labels key %s, which shows %q, and not the key that shows %q: `+
		`write "%s%[1]s" if that is right, or "%[4]s%[5]s" for the other`,
		key.Name, key.Legend, word, namePrefix, showing[0].Name)
}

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
	legend := Legend{strings.TrimSpace(plain), strings.TrimSpace(shifted)}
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
