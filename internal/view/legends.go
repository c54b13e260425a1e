package view

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/textfile"
)

// The limits of a file of legends.
const (
	maxLegendsSize  = 64 << 10
	maxLegendLength = 32
)

// Legends are what an owner has had printed on the keys, by [device.Key.Name].
type Legends map[string]Legend

// Legend is the text on a key, and its text under shift.
type Legend struct{ Plain, Shifted string }

func (l Legends) apply(keys []device.Key) {
	for i, key := range keys {
		if legend, ok := l[key.Name]; ok && !key.InMenu {
			keys[i].Legend, keys[i].Shifted = legend.Plain, legend.Shifted
		}
	}
}

// ReadLegends reads lines of the form KEY = TEXT or KEY = TEXT | SHIFTED. Its
// error lists each fault with its line.
func ReadLegends(path string, c device.Config) (Legends, error) {
	pairs, err := textfile.ReadPairs(path, maxLegendsSize, "KEY = TEXT")
	legends := Legends{}
	for _, pair := range pairs {
		if fault := legends.add(pair, c); fault != nil {
			err = errors.Join(err, fmt.Errorf("%s:%d: %w", path, pair.Line, fault))
		}
	}
	return legends, err
}

func (l Legends) add(pair textfile.Pair, c device.Config) error {
	key, err := c.Key(pair.Name)
	if err != nil {
		return err
	}
	if _, twice := l[key.Name]; twice {
		return fmt.Errorf("key %s already has a legend", key.Name)
	}
	plain, shifted, _ := strings.Cut(pair.Value, "|")
	legend := Legend{strings.TrimSpace(plain), strings.TrimSpace(shifted)}
	for _, text := range []string{legend.Plain, legend.Shifted} {
		if utf8.RuneCountInString(text) > maxLegendLength || strings.ContainsFunc(text, unicode.IsControl) {
			return fmt.Errorf("a legend has up to %d characters, and no control character", maxLegendLength)
		}
	}
	l[key.Name] = legend
	return nil
}
