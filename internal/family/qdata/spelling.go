package qdata

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// The maker's list of identifiers and keywords is unpublished, so the reader
// accepts every spelling that is unambiguous.

// otherNames holds the alternative names of an identifier. Most come from the name of the command
// that sets the same parameter.
var otherNames = map[string][]string{
	"[baud rate]":              {"baud"},
	"[data format]":            {"format"},
	"[unit address]":           {"address", "md address", "multidrop address"},
	"[contrast]":               {"display contrast", "lcd contrast"},
	"[timeout delay]":          {"timeout", "display timeout"},
	"[tab spacing]":            {"tab", "tabs", "tab size"},
	"[insert mode]":            {"insert/replace"},
	"[auto wrap]":              {"wrap"},
	"[auto scroll]":            {"scroll"},
	"[auto line feed]":         {"auto lf"},
	"[cursor mode]":            {"cursor type", "cursor style"},
	"[key click]":              {"click"},
	"[key repeat]":             {"repeat"},
	"[shift key]":              {"shift enable", "shift key enable"},
	"[buzzer duration]":        {"beep duration", "bell duration", "beep length"},
	"[key click duration]":     {"click duration"},
	"[key repeat rate]":        {"repeat rate"},
	"[key repeat delay]":       {"repeat delay"},
	"[led blink rate]":         {"blink rate"},
	"[bar code receive]":       {"bar code", "aux receive"},
	"<qdata retrieve mode>":    {"retrieve"},
	"[EOP]":                    {"eop character", "eop char", "eop terminator"},
	"[MD/Block response mode]": {"response"},
	"[response delay]":         {"md response delay", "multidrop response delay"},
	"<autoexec>":               {"autoexec string"},
	"<timeout>":                {"timeout string"},
}

// otherKeywords holds the alternative spellings of a keyword, in the form that [plain] returns.
var otherKeywords = map[string][]string{
	"on":        {"enable", "enabled", "yes", "true"},
	"off":       {"disable", "disabled", "no", "false"},
	"replace":   {"off", "overwrite"},
	"insert":    {"on"},
	"none":      {"off"},
	"underline": {"underscore"},
	"function":  {"func"},
	"lock":      {"locking"},
	"duplex":    {"fullduplex", "full", "fd"},
	"multidrop": {"md"},
}

var (
	// versionName matches [version], and a version within its brackets.
	versionName = lazy.Regexp(`^((qdata|qterm(ii|iv)?)?(file)?(version|ver)v?\d*|v\d+)$`)
	// keyName matches a key's identifier, whether or not any keypad has the key.
	keyName = lazy.Regexp(`^(s?kr?|rpt)\d\d$`)
	// glyphName and macroName match other ways to number a custom character and a macro.
	glyphName = lazy.Regexp(`^(?:custom)?char(?:acter)?0?(\d)$`)
	macroName = lazy.Regexp(`^m(?:acro)?(\d\d?)$`)
)

// plain returns a name's letters and digits, in lower case.
func plain(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// stem returns the normalized form of a name, under which its spellings are looked up.
func stem(name string) string {
	name = strings.TrimSuffix(plain(name), "mode")
	if m := glyphName().FindStringSubmatch(name); m != nil {
		return "char" + m[1]
	}
	if m := macroName().FindStringSubmatch(name); m != nil {
		return "m" + strings.TrimPrefix(m[1], "0")
	}
	return name
}

var byStem = sync.OnceValue(func() map[string]*identifier {
	index := map[string]*identifier{}
	for _, id := range identifiers() {
		for _, name := range append([]string{id.name}, otherNames[id.name]...) {
			index[id.name[:1]+stem(name)] = id
		}
	}
	return index
})

// find returns the identifier for a name in brackets, or nil. The kind of bracket matters only
// where both exist, as for [timeout] and <timeout>.
func find(name string) *identifier {
	s := stem(name)
	for _, bracket := range []string{name[:1], "[", "<"} {
		if id := byStem()[bracket+s]; id != nil {
			return id
		}
	}
	return nil
}

// isSpellingOf reports whether word is a spelling of keyword.
func isSpellingOf(word, keyword string) bool {
	if strings.HasPrefix(word, "-") {
		return false
	}
	word = plain(word)
	return word == keyword || "df"+word == keyword || word == "br"+keyword || word == "b"+keyword ||
		slices.Contains(otherKeywords[keyword], word)
}
