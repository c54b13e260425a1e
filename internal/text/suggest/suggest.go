// Package suggest builds the error for a name that is not in a list, with a "did you mean" hint and
// the valid names. Every lookup by name uses it, so that such errors read alike.
package suggest

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// longestName limits the work spent on input that is too long to be a name.
const longestName = 64

// Nearest returns the name of which word is a misspelling or a prefix. It returns "" if no name is
// that close, or if two are equally close.
func Nearest(word string, names []string) string {
	return NearestOf(word, names, func(name string) []string { return []string{name} })
}

// NearestOf is [Nearest] for items that have several spellings.
func NearestOf[T comparable](word string, items []T, spellings func(T) []string) T {
	word = strings.ToLower(word[:min(len(word), longestName)])
	var nearest, none T
	least := noMatch
	for _, item := range items {
		for _, spelling := range spellings(item) {
			d := distance(word, strings.ToLower(spelling))
			switch {
			case d < least:
				nearest, least = item, d
			case d == least && item != nearest:
				nearest = none
			}
		}
	}
	return nearest
}

// noMatch is the distance of a name that is too different to suggest.
const noMatch = math.MaxInt

// distance returns 0 for the same word, 1 for a prefix, 2 for each typo, 3 for a
// longer form of the name, or noMatch.
func distance(word, name string) int {
	const (
		shortestWord   = 3 // a shorter word is within one typo of too many names
		lettersPerTypo = 4
	)
	switch {
	case word == name && word != "":
		return 0
	// Numbers get no hint: 19200 and 1200 look alike, but one is no typo for the other.
	case len(word) < shortestWord || !strings.ContainsFunc(word, unicode.IsLetter):
		return noMatch
	case strings.HasPrefix(name, word):
		return 1
	case len(word) <= lettersPerTypo && digitsOf(word) != digitsOf(name): // 7e1 is no typo for 8e1, nor F10 for F1
		return noMatch
	case len(name) > shortestWord && strings.HasPrefix(word, name): // baudrate
		return 3
	case isSwap(word, name):
		return 2
	}
	if typos := levenshtein.ComputeDistance(word, name); typos <= max(len(word)/lettersPerTypo, 1) {
		return 2 * typos
	}
	return noMatch
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}, text)
}

// isSwap reports whether word is name with two neighbouring letters swapped.
func isSwap(word, name string) bool {
	for i := 1; i < len(word); i++ {
		if word[:i-1]+word[i:i+1]+word[i-1:i]+word[i+1:] == name {
			return true
		}
	}
	return false
}

// Unknown returns the error for a word that is not among names. what is the kind of name, such as
// "model". The error suggests the nearest name if one is close, and lists them all.
func Unknown(what, word string, names []string) error {
	return Refuse(what, word, Nearest(word, names), names)
}

// Refuse is like [Unknown], but the caller chooses the hint, which may be "".
func Refuse(what, word, hint string, valid []string) error {
	list := strings.Join(valid, ", ")
	switch {
	case len(valid) == 0:
		return fmt.Errorf("unknown %s %.64q: there are none", what, word)
	case hint == "":
		return fmt.Errorf("unknown %s %.64q. Valid: %s", what, word, list)
	}
	return fmt.Errorf("unknown %s %.64q: did you mean %q? Valid: %s", what, word, hint, list)
}

// Find returns the item that has the given name in any letter case, or the
// error of [Unknown].
func Find[T any](what, word string, items []T, name func(T) string) (T, error) {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
		if strings.EqualFold(names[i], word) {
			return item, nil
		}
	}
	var none T
	return none, Unknown(what, word, names)
}

// Choose returns the name that equals word in any letter case, or the error of [Unknown].
func Choose(what, word string, names []string) (string, error) {
	return Find(what, word, names, func(name string) string { return name })
}
