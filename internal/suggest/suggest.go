// Package suggest words the error for a name that is not in a list.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// longestName bounds the work spent on a word that is no name at all.
const longestName = 64

// Nearest returns the name most like word, or "" if there are no names.
func Nearest(word string, names []string) string {
	word = strings.ToLower(word[:min(len(word), longestName)])
	nearest, least := "", 0
	for _, name := range names {
		lower := strings.ToLower(name)
		distance := 2 * levenshtein.ComputeDistance(word, lower)
		if word != "" && strings.HasPrefix(lower, word) {
			distance = 1 // an abbreviation beats any slip
		}
		if nearest == "" || distance < least {
			nearest, least = name, distance
		}
	}
	return nearest
}

// Unknown says that word is no valid what, and lists the nearest name and all.
func Unknown(what, word string, names []string) error {
	if len(names) == 0 {
		return fmt.Errorf("unknown %s %.64q: there are none", what, word)
	}
	return fmt.Errorf("unknown %s %.64q: did you mean %q? Valid: %s", what, word, Nearest(word, names), strings.Join(names, ", "))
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
