// Package suggest words the error for a name that is not in a list.
package suggest

import (
	"fmt"
	"math"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// longestName bounds the work spent on a word that is no name at all.
const longestName = 64

// Nearest returns the name that word is a slip or a short form of. It returns ""
// if none is that close, or if two are equally so.
func Nearest(word string, names []string) string {
	return NearestOf(word, names, func(name string) []string { return []string{name} })
}

// NearestOf is [Nearest] for items that have several spellings.
func NearestOf[T comparable](word string, items []T, spellings func(T) []string) T {
	word = strings.ToLower(word[:min(len(word), longestName)])
	var nearest, none T
	least := far
	for _, item := range items {
		for _, spelling := range spellings(item) {
			switch d := distance(word, strings.ToLower(spelling)); {
			case d < least:
				nearest, least = item, d
			case d == least && item != nearest:
				nearest = none
			}
		}
	}
	return nearest
}

// far is the distance of a name that is no likely meaning of a word.
const far = math.MaxInt

// distance counts 2 for each slip, and 1 for a short form.
func distance(word, name string) int {
	const (
		shortestWord   = 3 // any shorter word is one slip from too much
		lettersPerSlip = 4
	)
	switch {
	case word == name && word != "":
		return 0
	// A number that looks like another, as 19200 and 1200, is no nearer in meaning.
	case len(word) < shortestWord || !strings.ContainsFunc(word, unicode.IsLetter):
		return far
	case strings.HasPrefix(name, word):
		return 1
	case isSwap(word, name):
		return 2
	}
	if slips := levenshtein.ComputeDistance(word, name); slips <= max(len(word)/lettersPerSlip, 1) {
		return 2 * slips
	}
	return far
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

// Unknown says that word is no valid what. It lists the names, after the nearest
// if one is close.
func Unknown(what, word string, names []string) error {
	return Refuse(what, word, Nearest(word, names), names)
}

// Refuse is [Unknown] with a hint of the caller's, which may be "".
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
		if names[i] = name(item); strings.EqualFold(names[i], word) {
			return item, nil
		}
	}
	var none T
	return none, Unknown(what, word, names)
}

// Choose returns the one of names that is word in any letter case.
func Choose(what, word string, names []string) (string, error) {
	return Find(what, word, names, func(name string) string { return name })
}
