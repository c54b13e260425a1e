package compat

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

// A flag is what testdata/listflags.go prints about one.
type flag struct {
	Shorthand, Type, Default, WithoutValue string
	Required                               bool
}

// types returns the flag's type or, if it takes one of a few words, those words.
func (f flag) types() []string { return strings.Split(f.Type, "|") }

// flags returns the flags of each command.
func (v version) flags(t *testing.T) (commands map[string]map[string]flag) {
	must(t, json.Unmarshal([]byte(v.run(t, "", "list-flags").stdout), &commands))
	return commands
}

func TestCommandsAndFlags(t *testing.T) {
	t.Parallel()
	learn := func(v version) facts {
		found := facts{}
		for command, flags := range v.flags(t) {
			found.add("%s is a command", command)
			for name, f := range flags {
				name = command + " --" + name
				found.add("%s has the default %q", name, f.Default)
				found.add("%s without a value means %q", name, f.WithoutValue)
				for _, word := range f.types() {
					found.add("%s takes %s", name, word)
				}
				if f.Shorthand != "" {
					found.add("%s has the shorthand -%s", name, f.Shorthand)
				}
			}
		}
		return found
	}
	before, after := learn(released), learn(current)
	for fact, reason := range correctedFlags {
		if !before[fact] || after[fact] {
			t.Errorf("this is listed as a difference because %s, but it is none: %s", reason, fact)
		}
		delete(before, fact)
	}
	expectKept(t, before, after)
}

func TestNoFlagHasBecomeRequired(t *testing.T) {
	t.Parallel()
	after := current.flags(t)
	for command, before := range released.flags(t) {
		for name, f := range after[command] {
			if f.Required && !before[name].Required {
				t.Errorf("%s works without --%s only in the release", command, name)
			}
		}
	}
}

// TestModels checks the names that users write in flags, scripts and config files.
func TestModels(t *testing.T) {
	t.Parallel()
	type choice struct {
		Name   string
		Values []string
	}
	compare(t, func(v version) facts {
		var models []struct {
			Name                 string
			Settings, Indicators []choice
			Keys                 []struct{ Name, Alias string }
		}
		must(t, json.Unmarshal([]byte(v.run(t, "", "models", "--format", "json").stdout), &models))
		found := facts{}
		for _, m := range models {
			for kind, choices := range map[string][]choice{"setting": m.Settings, "indicator": m.Indicators} {
				for _, c := range choices {
					found.add("%s has the %s %s", m.Name, kind, c.Name)
					for _, value := range c.Values {
						found.add("the %s %s of %s can be %s", kind, c.Name, m.Name, value)
					}
				}
			}
			for _, key := range m.Keys {
				found.add("%s has the key %s", m.Name, key.Name)
				if key.Alias != "" {
					found.add("%s has the key %s", m.Name, key.Alias)
				}
			}
		}
		return found
	})
}

func TestJSONOutput(t *testing.T) {
	t.Parallel()
	// These inputs are chosen to bring out the fields that are left out when they are empty.
	dir := folderWith(t, map[string]string{
		"till":   strings.Repeat("\x1b@\x0c\x1f$\x01\x01Coffee 2.50\x1f$\x01\x02Total 2.50", 20),
		"glyph":  "\x1b&\x01AA\x05\x01\x02\x03\x04\x05\x1b%\x01A\x1b\x7f",
		"qterm":  "\x1bEHello\x07\x1bN\x1bP@B",
		"letter": strings.Repeat("These are only words.\r\n", 20),
	})
	arguments := map[string][]string{
		"faceplate models": {"", "qterm4"},
		"faceplate render": {"kube glyph", "qterm2 qterm"},
		"faceplate decode": {"kube glyph", "qterm2 qterm"},
		"faceplate detect": {"till", "letter"},
	}
	for command, flags := range released.flags(t) {
		if !slices.Contains(flags["format"].types(), "json") {
			continue
		}
		if arguments[command] == nil {
			t.Errorf("%s prints JSON, so give it arguments in this test", command)
		}
		for _, args := range arguments[command] {
			words := strings.Fields(command + " " + args + " --format json")[1:]
			t.Run(strings.Join(words, " "), func(t *testing.T) {
				compare(t, func(v version) facts {
					found, r := facts{}, v.run(t, dir, words...)
					if r.stdout == "" {
						t.Fatalf("%s has printed no result: %s", v.program, r.stderr)
					}
					found.add("the exit status is %d", r.status)
					found.addJSON(t, r.stdout)
					return found
				})
			})
		}
	}
}
