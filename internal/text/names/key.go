package names

import (
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// Key returns the key that has word as its name or, failing that, the only one
// that shows it. The keys must have the legends that the operator sees. The
// model, which may be "", is for the error.
func Key(model, word string, keys []device.Key) (device.Key, error) {
	if i := slices.IndexFunc(keys, func(k device.Key) bool { return k.HasName(word) }); i >= 0 {
		return keys[i], nil
	}
	showing := Showing(word, keys)
	if len(showing) == 1 {
		return showing[0], nil
	}
	if len(showing) > 1 {
		return device.Key{}, fmt.Errorf("%d keys show %.64q, so give a name: %s",
			len(showing), word, strings.Join(describe(showing), ", "))
	}
	if i := slices.IndexFunc(keys, func(k device.Key) bool { return word != "" && k.Shifted == word }); i >= 0 {
		return device.Key{}, fmt.Errorf("%.64q is the shifted legend of key %s: give that key, and the shift key before it",
			word, keys[i].Name)
	}
	hint := suggest.NearestOf(word, keys, func(k device.Key) []string { return []string{k.Name, k.Alias, k.Legend} })
	return device.Key{}, suggest.Refuse(strings.TrimSpace(model+" key"), word, hint.Name, describe(keys))
}

// Showing returns the keys whose legend is text. Another letter case counts only
// if no key has that very text, even under shift, since "a" and "A" are two codes.
func Showing(text string, keys []device.Key) (showing []device.Key) {
	exact := slices.ContainsFunc(keys, func(k device.Key) bool { return k.Legend == text || k.Shifted == text })
	for _, k := range keys {
		if k.Legend != "" && (k.Legend == text || !exact && strings.EqualFold(k.Legend, text)) {
			showing = append(showing, k)
		}
	}
	return showing
}

// describe lists keys as NAME or NAME (LEGEND).
func describe(keys []device.Key) []string {
	list := make([]string, len(keys))
	for i, k := range keys {
		if list[i] = k.Name; k.Legend != "" && !k.HasName(k.Legend) {
			list[i] += " (" + k.Legend + ")"
		}
	}
	return list
}

// KeysAtStart returns the keys as a new panel with these settings shows them,
// which a QDATA file changes.
func KeysAtStart(c device.Config) []device.Key {
	d, _ := device.New(c, device.Wiring{}) // only stored memory can be refused
	return d.Keys()
}

// Holds remembers which legends have put keys down. A legend can change or move
// while its key is held, and must still release that key. The zero value is ready.
type Holds struct {
	legends map[string]string // by the key's name
}

// Release returns the key that word has put down, or else what [Key] does.
func (h *Holds) Release(model, word string, keys []device.Key) (device.Key, error) {
	held := slices.Clone(keys)
	for i, k := range held {
		held[i].Legend, held[i].Shifted = h.legends[k.Name], ""
	}
	if i := slices.IndexFunc(held, func(k device.Key) bool { return word != "" && k.Legend == word }); i >= 0 {
		return keys[i], nil
	}
	if key, err := Key(model, word, held); err == nil {
		word = key.Name
	}
	return Key(model, word, keys)
}

// Moved notes that the key that word named has gone down, or up.
func (h *Holds) Moved(word string, key device.Key, down bool) {
	switch {
	case !down:
		delete(h.legends, key.Name)
	case key.HasName(word):
	case h.legends == nil:
		h.legends = map[string]string{key.Name: word}
	default:
		h.legends[key.Name] = word
	}
}
