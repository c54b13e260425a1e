package names

import (
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// Key returns the key that has word as its name or, failing that, the only key that has it as its
// legend. The keys must have the legends that the operator currently sees. The model is only used
// in the error, and may be "".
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
		return device.Key{}, fmt.Errorf(
			"%.64q is the shifted legend of key %s: give that key, and the shift key before it", word, keys[i].Name)
	}
	hint := suggest.NearestOf(word, keys, func(k device.Key) []string { return []string{k.Name, k.Alias, k.Legend} })
	return device.Key{}, suggest.Refuse(strings.TrimSpace(model+" key"), word, hint.Name, describe(keys))
}

// Showing returns the keys whose legend is text. It ignores letter case only if no key has exactly
// that text as its plain or shifted legend, because "a" and "A" are different codes.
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
		list[i] = k.Name
		if k.Legend != "" && !k.HasName(k.Legend) {
			list[i] += " (" + k.Legend + ")"
		}
	}
	return list
}

// KeysAtStart returns the keys of a new panel with these settings. It boots a panel, because a
// QDATA file can change the legends.
func KeysAtStart(c device.Config) []device.Key {
	d, _ := device.New(c, device.Wiring{}) // New only fails for stored memory, and there is none
	return d.Keys()
}

// Holds remembers the legend by which each held key was pressed. A legend can change or move to
// another key meanwhile, and the same word must still release the original key. The zero value is
// ready to use.
type Holds struct {
	legends map[string]string // by the key's name
}

// Release returns the held key that was pressed by word. If there is none, it is the same as [Key].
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

// Moved records that key, which the user named by word, was pressed or released.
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
