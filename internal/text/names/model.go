// Package names looks up a model or a key from what a user typed: its name, or what is printed on
// it. Flags, scripts and the API all use it, so that they accept the same spellings.
package names

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
)

// settingEmulation is the setting by which a model with several command sets chooses one.
const settingEmulation = "emulation"

// Model returns the model that has word as its name, or printed on its housing. Letter case, blanks
// and punctuation are ignored.
func Model(word string, models []*device.Model) (*device.Model, error) {
	var valid []string
	var printed []*device.Model
	for _, m := range models {
		if strings.EqualFold(m.Name, word) {
			return m, nil
		}
		if slices.Contains(spellings(m), fold(word)) {
			printed = append(printed, m)
		}
		valid = append(valid, m.Name)
	}
	if len(printed) == 1 {
		return printed[0], nil
	}
	if m, emulation := withEmulation(word, models); m != nil {
		return nil, fmt.Errorf("unknown model %.64q: it is the model %s with the setting %s=%s",
			word, m.Name, settingEmulation, emulation)
	}
	hint := suggest.NearestOf(fold(word), models, spellings)
	if hint == nil {
		return nil, suggest.Refuse("model", word, "", valid)
	}
	return nil, suggest.Refuse("model", word, hint.Name, valid)
}

// withEmulation returns the first model that has word as one of its command sets, such as VT52, or nil.
func withEmulation(word string, models []*device.Model) (*device.Model, string) {
	for _, m := range models {
		for _, s := range m.Settings {
			if s.Name == settingEmulation && slices.Contains(s.Values, fold(word)) {
				return m, fold(word)
			}
		}
	}
	return nil, ""
}

// LeadingModel returns the model that the first words name together, as in KUBE DL, and how many
// words that takes. It prefers the longest match, and returns nil and 0 if there is none.
func LeadingModel(words []string, models []*device.Model) (*device.Model, int) {
	const mostWords = 4 // as in "grifo QTP 4x6 C4"
	for n := min(len(words), mostWords); n > 0; n-- {
		// Model ignores a last word such as "-", but that word is not part of the name.
		if m, err := Model(strings.Join(words[:n], " "), models); err == nil && fold(words[n-1]) != "" {
			return m, n
		}
	}
	return nil, 0
}

// spellings returns the folded forms that select a model: its name, its title with and without the
// maker, and a type number at the end of the title, such as P40.
func spellings(m *device.Model) []string {
	list := []string{fold(m.Name)}
	if _, product, ok := strings.Cut(m.Title, " "); ok {
		list = append(list, fold(m.Title), fold(product))
	}
	last := m.Title[strings.LastIndexAny(m.Title, " -")+1:]
	if strings.ContainsFunc(last, unicode.IsDigit) {
		list = append(list, fold(last))
	}
	return list
}

// fold returns the letters and digits of text, in lower case.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '×':
			return 'x'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}
