package view

import (
	"maps"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// Colors lists the colours that a key can have. [ParseColor] also takes other spellings of them.
var Colors = []string{"green", "red", "yellow", "blue", "white", "black", "grey", "orange"}

// ParseColor returns the entry of [Colors] that word names, in any letter case. It reads "gray" as
// "grey". The error lists the colours.
func ParseColor(word string) (string, error) {
	if strings.EqualFold(word, "gray") {
		word = "grey"
	}
	return suggest.Choose("colour", word, Colors)
}

// Style is how the views show a key, apart from its text. [Legend] describes the fields.
type Style struct {
	Color   string `json:"color,omitempty"` // one of [Colors], or ""
	Hidden  bool   `json:"hidden,omitempty"`
	Confirm bool   `json:"confirm,omitempty"`
}

// Shown returns the keys that are not hidden.
func (k Keypad) Shown() []device.Key {
	return slices.DeleteFunc(slices.Clone(k.Keys), func(key device.Key) bool { return k.Styles[key.Name].Hidden })
}

// SameKeys reports whether two keypads look the same, apart from which keys are down.
func (k Keypad) SameKeys(other Keypad) bool {
	return slices.Equal(k.Keys, other.Keys) && maps.Equal(k.Styles, other.Styles)
}
