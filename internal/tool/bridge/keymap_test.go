package bridge

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

func readKeyMap(t *testing.T, text, from, to string) (KeyMap, []string, error) {
	path := filepath.Join(t.TempDir(), "keys")
	must(0, os.WriteFile(path, []byte(text), 0o600))
	return ReadKeyMap(path, configOf(from), configOf(to))
}

// mustReadKeyMap reads a map for a real QTP-C4.
func mustReadKeyMap(t *testing.T, text, from string) KeyMap {
	keys, _, err := readKeyMap(t, text, from, "qtp-c4")
	return must(keys, err)
}

func TestKeyMapOverrides(t *testing.T) {
	const text = "\uFEFF8 = ALT + f1\r\n0x41 = + # more\r\n22 = None\r\n"
	keys := mustReadKeyMap(t, text, "apt1000g")
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "qtp-c4", "timing=real")
		m := start(t, "apt1000g", "qtp-c4", target, keys)
		for key, want := range map[string]string{"8": "\xC1", "0": "+", "22": "", "6": "B"} {
			if got := m.bytesAfter(func() { target.Press(key) }); got != want {
				t.Errorf("key %s: the host got %q, want %q", key, got, want)
			}
		}
	})
}

func TestKeyMapListsEveryFault(t *testing.T) {
	const text = "1 = F9\n0x100 = F1\nshift+1 = F1\n2 = alt\n3 = up\n3 = up\nword\n"
	_, _, err := readKeyMap(t, text, "apt1000g", "qtp-c4")
	faults := []string{"keys:1: ", "keys:2: ", "keys:3: ", "keys:4: ", "keys:6: 3 is already mapped", "keys:7: "}
	for _, want := range faults {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is not in: %v", want, err)
		}
	}
}

func TestKeyMapTakesLegends(t *testing.T) {
	keys := mustReadKeyMap(t, "A = 7\nesc = enter\nB = shift+D\n", "qterm2")
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "QTP 4x6-C4", "timing=real")
		m := start(t, "qterm2", "qtp-c4", target, keys)
		for key, want := range map[string]string{"A": "7", "Esc": "\r", "B": "d"} {
			if got := m.bytesAfter(func() { target.Press(key) }); got != want {
				t.Errorf("key %s: the host got %q, want %q", key, got, want)
			}
		}
	})
}

// A QTP's keys are named by number. Key 1 shows E and key 7 shows F, and the keys 5 and 23 show 1 and 7.
func TestKeyMapWarnsOfANameThatIsAlsoALegend(t *testing.T) {
	const warning = `keys:1: warning: on the qtp-c4, this means key 1, which shows "E", ` +
		`and not the key that shows "1": write "key 1" if that is right, or "key 5" for the other`
	for _, c := range []struct {
		text, from, to, entry string
		warns                 bool
	}{
		{"A = 1", "qtp-c4", "qterm2", "k03 (A) = 1 (E)", true},
		{`A = "1"`, "qtp-c4", "qterm2", "k03 (A) = 1 (E)", true},
		{"1 = A", "qterm2", "qtp-c4", "1 (E) = k03 (A)", true},
		{"A = Key 1", "qtp-c4", "qterm2", "k03 (A) = 1 (E)", false},
		{"A = key 5", "qtp-c4", "qterm2", "k03 (A) = 5 (1)", false},
		{"A = 12", "qtp-c4", "qterm2", "k03 (A) = 12 (C)", false},
		{"key 1 = 7", "apt1000g", "qtp-c4", "1 (E) = 7", false},
	} {
		keys, warnings, err := readKeyMap(t, c.text, c.from, c.to)
		if warned := len(warnings) == 1 && strings.HasSuffix(warnings[0], warning); err != nil ||
			warned != c.warns || !warned && len(warnings) > 0 {
			t.Errorf("%s: got %q, %v", c.text, warnings, err)
		}
		if table := keyTable(c.from, c.to, keys); !slices.Contains(table, c.entry) {
			t.Errorf("%s: %q is not in %q", c.text, c.entry, table)
		}
	}
}

func keyTable(from, to string, keys KeyMap) []string {
	p := must(panel.New(panel.Options{Config: configOf(from)}))
	defer p.Close()
	return New(Options{From: p, To: configOf(to), Keys: keys}).KeyTable()
}

func TestKeyMapTakesQuotedLegends(t *testing.T) {
	punctuation := withQDATA(t, "<k00> '#'", "<k01> 'a+b'", `<k02> '"'`)
	for _, c := range []struct{ text, from, entry string }{
		{`A = "↓"`, "apt1000g", "0 (A) = down (↓)"},
		{`"Enter" = "+" # a "comment"`, "apt1000g", "22 (Enter) = +"},
		{`A = shift + "B"`, "qterm2", "0 (A) = shift+k02 (b)"},
		{`A = "#" # a comment`, punctuation, "0 (A) = k00 (#)"},
		{`A = "a+b"`, punctuation, "0 (A) = k01 (a+b)"},
		{`A = "\"" # a comment`, punctuation, `0 (A) = k02 (")`},
		{`A = " # a comment`, punctuation, `0 (A) = k02 (")`},
	} {
		table := keyTable(c.from, "qtp-c4", mustReadKeyMap(t, c.text, c.from))
		if !slices.Contains(table, c.entry) {
			t.Errorf("%s: %q is not in %q", c.text, c.entry, table)
		}
	}
}

func FuzzKeyMap(f *testing.F) {
	f.Add(`"A"`, `alt+"\x2b" # comment`)
	f.Add("0x41", "key F1")
	from, to := configOf("apt1000g"), configOf("qtp-c4")
	f.Fuzz(func(t *testing.T, left, right string) {
		k := KeyMap{targets: map[stroke]stroke{}}
		err := k.add(textfile.Pair{Name: left, Value: right}, from, to, func(string) {})
		for _, target := range k.targets {
			if err != nil || target.name != "" && keypadAtStart(from).named(target).name == "" {
				t.Errorf("%q = %q maps to %q, with the error %v", left, right, target, err)
			}
		}
	})
}

func TestALockingShiftIsUnlockedAfterAShiftedKey(t *testing.T) {
	keys := mustReadKeyMap(t, "A = shift+D", "qterm2")
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "qtp-c4", "timing=real")
		m := start(t, "qterm2", "qtp-c4", target, keys)
		m.sendCall(qtermcmd.ShiftMode.With(qtermcmd.ShiftLockBit))
		if got := m.bytesAfter(func() { target.Press("A", "B") }); got != "dB" {
			t.Errorf("the host got %q", got)
		}
	})
}
