package qdata

import (
	"errors"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestParamEntries(t *testing.T) {
	p := ii24.Decode(nil).Params
	p[Contrast], p[Dig1], p[EOP] = 5, 3, 10
	set, erase := ii24.ParamEntries(p)
	same(t, set, map[string]string{"[contrast]": "5", "[dig1]": "buzzer"})
	same(t, len(erase), int(EOP)-2)
	set, _ = iv24.ParamEntries(p)
	same(t, iv24.Decode(set).Params, p)
}

func TestCheckEntry(t *testing.T) {
	for _, c := range [][2]string{
		{"user", ""}, {"[baud rate]", "9600"}, {"<m00>", "'a'"}, {"[contrast]", "64"}, {"[contrast]", "x20"},
		{"[backlight]", "ON"}, {"<k00>", "65"}, {"<k00>", `\L,'a'`}, {"<k00>", "'a' <k01>"}, {"format", "df8n1"},
	} {
		if ii24.CheckEntry(c[0], c[1]) == nil {
			t.Errorf("%q passes", c)
		}
	}
}

func TestDecodeSkipsOtherEntries(t *testing.T) {
	entries := map[string]string{"user": "x", "[contrast]": "99", "<k00>": "'", "<m00>": "1"}
	same(t, ii24.Decode(entries), ii24.Decode(nil))
}

func TestRetrieveMode(t *testing.T) {
	_, err := ii24.Retrieve(clean(t, ii24, "<qdata retrieve mode> disable"))
	same(t, errors.Is(err, ErrNotRetrievable), true)
}

func TestEachNameFindsItsOwnIdentifier(t *testing.T) {
	page, err := os.ReadFile("../../../docs/models/qdata.md")
	same(t, err, nil)
	for _, id := range identifiers() {
		for _, name := range append([]string{id.name[1 : len(id.name)-1]}, otherNames[id.name]...) {
			if find(id.name[:1]+name) != id {
				t.Errorf("%s does not find %s", name, id.name)
			}
		}
		if id.section == parameterSection && !strings.Contains(string(page), "`"+id.name+"`") {
			t.Errorf("docs/models/qdata.md lacks %s", id.name)
		}
	}
}

var pieces = []string{
	"'a;b'", "''", "' '", "'<k00>'", "39", "x0D", "0", "1", "2", "63", "255",
	"on", "off", "lock", "block", "300", "df7e1",
	`\L`, `\S`, `\p,9`, `\l0on`, `\l5off`, `\d1on`, "x80,1,2,3,4,5,6,7,8",
}

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

func TestAPrintedFileLoadsToTheSameConfiguration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 100 {
		terminal := terminals[round%len(terminals)]
		eeprom := map[string]string{}
		for _, id := range identifiers() {
			if round < len(terminals) || id.name == parameters[Retrievable].name || r.IntN(2) == 0 {
				continue
			}
			text := id.name + pick(r, pieces)
			for id.section >= keySection && r.IntN(3) > 0 {
				text += "," + pick(r, pieces)
			}
			if entries, _, _ := terminal.Parse("f", text); len(entries) > 0 {
				eeprom[id.key] = entries[id.key]
				same(t, terminal.CheckEntry(id.key, entries[id.key]), nil)
			}
		}
		retrieved, err := terminal.Retrieve(eeprom)
		same(t, err, nil)
		for _, text := range []string{retrieved, terminal.Commented(eeprom)} {
			entries, notes, err := terminal.Parse("f", text)
			same(t, err, nil)
			same(t, terminal.decode(entries), terminal.decode(eeprom))
			if len(eeprom) == 0 {
				same(t, notes, nil)
			}
		}
	}
}

func TestNoInputPanics(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	all := slices.Concat(pieces,
		strings.Split("[|]|<|>|'|\"|\\|\\p|;|\n| |,|h|x|\xff|\x00|é|[]|<>|<k00>|<char0>|[eop]|[serial mode]|full", "|"))
	for range 5000 {
		var text strings.Builder
		for range r.IntN(12) {
			text.WriteString(pick(r, all))
		}
		terminal := pick(r, terminals)
		entries, _, _ := terminal.Parse("f", pick(r, identifiers()).name+text.String())
		for key, value := range entries {
			same(t, terminal.CheckEntry(key, value), nil)
		}
	}
}
