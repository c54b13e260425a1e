package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

func read(t rapid.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// edit changes the first panel of a file with this text, and returns the new text.
func edit(t *testing.T, text string, change func(*Entry)) string {
	t.Helper()
	path := write(t, filepath.Join(t.TempDir(), "plant.toml"), text)
	entries, err := ReadEntries(path)
	if err != nil {
		t.Fatal(err)
	}
	e := entries[0]
	change(&e)
	backup, err := SaveEntry(path, entries[0].Name, e)
	if err != nil {
		t.Fatal(err)
	}
	if changed := read(t, path) != text; changed != (backup != "") || changed && read(t, backup) != text {
		t.Errorf("the backup %q does not hold the old file", backup)
	}
	return read(t, path)
}

func TestANewFileReadsAsPeopleWriteIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "press.toml")
	backup, err := SaveEntry(path, "", Entry{
		Name: "press", Model: "qterm2", Line: "COM3", Resume: new(true), KeysConfirmed: true,
		Set: map[string]string{"baud": "2400", "key-timeout": "2s"}, Lamps: map[string]string{"led1": " ALARM "},
		Keys: map[string]Key{
			"k03": {Label: "JOG +", Color: "green", Send: new(`"G"`), Release: new(`"S"`)}, "k02": {},
		},
		Files: map[string]string{"qdata": "; from the disk\r\n<k00> 'X'\r\n"},
	})
	const want = newFileTitle + `

[[panel]]
name = "press"
model = "qterm2"
line = "COM3"
set = { baud = 2400, key-timeout = "2s", keys-confirmed = true }
resume = true
lamps = { led1 = "ALARM" }

[panel.keys.k03]
label = "JOG +"
color = "green"
send = '"G"'
release = '"S"'

[panel.files]
qdata = '''
; from the disk
<k00> 'X'
'''
`
	if err != nil || backup != "" || read(t, path) != want {
		t.Errorf("got %v, %q and\n%s", err, backup, read(t, path))
	}
}

const commented = `# Hall 2
http = "off"

[[panel]]   # by the door
  model = 'qterm4'
  set = { BAUD = 2400, address = 0x01 }  # as on the label
  rs485 = false

  # The green one
  [panel.keys.A]
  label = "JOG +"   # worn off
  send = '"G"'      # from the manual
  release = '"S"'

# The till
[[panel]]
model = "kube"
`

func TestOnlyWhatDiffersIsWritten(t *testing.T) {
	want := strings.NewReplacer(
		"2400, address = 0x01 }", `4800, address = 0x01, key-timeout = "2s" }`,
		"rs485 = false\n", "rs485 = false\n  resume = true\n",
		`"JOG +"`, `"UP"`,
		`send = '"G"'      #`, "#",
		"release = '\"S\"'\n", "release = '\"S\"'\n  confirm = true\n\n[panel.keys.k00]\nhidden = true\n",
	).Replace(commented)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(withCRLF(commented))
	for name, c := range map[string]struct{ text, want string }{
		"LF":           {commented, want},
		"CR LF":        {withCRLF(commented), withCRLF(want)},
		"a mark":       {byteOrderMark + commented, byteOrderMark + want},
		"UTF-16":       {utf16, byteOrderMark + withCRLF(want)},
		"Windows-1252": {"# T\xfcr\n" + commented, byteOrderMark + "# Tür\n" + want},
	} {
		if got := edit(t, c.text, func(*Entry) {}); got != c.text {
			t.Errorf("%s: saving no change gave\n%s", name, got)
		}
		got := edit(t, c.text, func(e *Entry) {
			e.Set["BAUD"], e.Set["key-timeout"], e.Resume = "4800", "2s", new(true)
			e.Keys["k03"], e.Keys["k00"] = Key{Label: "UP", Release: new(`"S"`), Confirm: true}, Key{Hidden: true}
		})
		if got != c.want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, c.want)
		}
	}
}

func withCRLF(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func TestAFaultyEntryOrFileIsNotWritten(t *testing.T) {
	for want, c := range map[string]struct {
		text string
		e    Entry
	}{
		"keys.0.send: ":            {commented, Entry{Model: "qtp-c2", Keys: map[string]Key{"0": {Send: new("1 2")}}}},
		"name: ":                   {commented, Entry{Model: "kube", Name: "a\"\nhttp = \"b"}},
		`the name "kube" is taken`: {commented, Entry{Model: "kube", Name: "kube"}},
		"plant.toml:1: ":           {"http = off\n", Entry{Model: "kube"}},
		"cannot be added":          {`panel = [{ model = "kube" }]`, Entry{Model: "qterm2"}},
	} {
		dir := t.TempDir()
		path := write(t, filepath.Join(dir, "plant.toml"), c.text)
		_, err := SaveEntry(path, "", c.e)
		files, _ := os.ReadDir(dir)
		if err == nil || !strings.Contains(err.Error(), want) || read(t, path) != c.text || len(files) != 1 {
			t.Errorf("got %v and %d files, want %q", err, len(files), want)
		}
	}
}

func TestAFileWithAWrongValueCanBeCorrected(t *testing.T) {
	got := edit(t, "[[panel]]\nmodel = 'qterm2'\nset.baud = 7", func(e *Entry) { e.Set["baud"] = "2400" })
	if !strings.HasSuffix(got, "set.baud = 2400") {
		t.Errorf("got %s", got)
	}
	_, err := ReadEntries(write(t, filepath.Join(t.TempDir(), "f"), "[[panel]]\nkeys.k03.lable = 'x'"))
	if faults, ok := errors.AsType[Faults](err); !ok || faults[0].Line != 2 {
		t.Errorf("a mistyped key gave %v", err)
	}
}

// layouts are the ways in which TOML lets a file spell the panel "p".
var layouts = []string{
	"", "# c1", "[[panel]]\nname = 'p'\nmodel = 'kube'",
	`[[Panel]] # c1
Name = "p" # c2
model = "qterm2"
set = {}
lamps = { led1 = "a", led2 = "b", } # c3
keys = { k03 = { label = "x" }, k02.send = "1", C = {} }
[[Panel]] # c4
model = "kube"
`,
	`[[panel]]
name = "p"
set.baud = 2400 # c1
model = "qterm2"
keys.k03.label = "x"
set.timing = "real"
keys.k02 = { hidden = true }
files.qdata = """
<k00> 1
""" # c2
keys.k03.send = "2"`,
	`[[ panel ]]
name = "p"
model = "qtp-c2"
[ panel.keys.3 ] # c1
label = "x"
[mqtt] # c2
broker = "tcp://127.0.0.1"
[panel.set]
# c3
baud = 2400
[panel.keys]
2 = { label = "y" }
[panel.messages]
01 = "a" # c4
`,
	`panel = [ # c1
  { model = "kube" },
  { name = "p", model = "qtp-c2", messages = { 1 = "a" }, set = {
    baud = 2400 # c2
    , timing = "real" # c3
  } },
]`,
}

func drawEntry(t *rapid.T) Entry {
	text := rapid.OneOf(
		rapid.SampledFrom([]string{"", `"`, "'''", `a\n`, "# x", "e\u0301", "\u0301", `"]` + "\u2028", " } "}),
		rapid.StringMatching(`\PC{0,8}`),
	)
	some := func(values ...string) *rapid.Generator[string] { return rapid.SampledFrom(values) }
	code := rapid.Ptr(some("", "0x47", `"'"`, `"\\"`), true)
	isQTP := rapid.Bool().Draw(t, "qtp")
	key := rapid.Custom(func(t *rapid.T) Key {
		return Key{Label: text.Draw(t, "label"), Send: code.Draw(t, "send"), Hidden: rapid.Bool().Draw(t, "hidden")}
	})
	e := Entry{
		Name: some("p", "q").Draw(t, "name"), Model: "qterm2", Resume: rapid.Ptr(rapid.Bool(), true).Draw(t, "resume"),
		Set:           map[string]string{"baud": some("", "2400", "4800").Draw(t, "baud")},
		KeysConfirmed: rapid.Bool().Draw(t, "confirmed"),
	}
	if isQTP {
		e.Model, e.Keys = "qtp-c2", rapid.MapOfN(some("2", "3", "10"), key, 0, 3).Draw(t, "keys")
		e.Messages = rapid.MapOfN(rapid.IntRange(0, 2), some("", "  a", `"b"`), 0, 3).Draw(t, "messages")
		if len(e.Messages) == 0 {
			e.MessagesFile = some("", "texts.csv").Draw(t, "file")
		}
		return e
	}
	e.Keys = rapid.MapOfN(some("k01", "k02", "k03", "k10"), key, 0, 3).Draw(t, "keys")
	e.Lamps = rapid.MapOfN(some("led1", "led2", "led3"), text, 0, 3).Draw(t, "lamps")
	if rapid.Bool().Draw(t, "qdata") {
		end := some("", "\r\n").Draw(t, "end")
		e.Files = map[string]string{"qdata": "\n<k00> 'a'\t;" + text.Draw(t, "comment") + end}
	}
	return e
}

func TestAnyEntryIsSavedInAnyLayout(t *testing.T) {
	comment, dir, runs := regexp.MustCompile(`# c\d`), t.TempDir(), 0
	write(t, filepath.Join(dir, "texts.csv"), "0,Ready")
	rapid.Check(t, func(r *rapid.T) {
		runs++
		text, lineEnd := rapid.SampledFrom(layouts).Draw(r, "layout"), "\n"
		if strings.Contains(text, "\n") && rapid.Bool().Draw(r, "CR LF") {
			text, lineEnd = withCRLF(text), "\r\n"
		}
		path, name := write(t, filepath.Join(dir, fmt.Sprint(runs, ".toml")), text), "p"
		for range 2 {
			e := drawEntry(r)
			if _, err := SaveEntry(path, name, e); err != nil {
				r.Fatalf("%v in\n%s", err, read(r, path))
			}
			name = e.Name
			saved := read(r, path)
			entries, err := ReadEntries(path)
			isSaved := func(got Entry) bool { return reflect.DeepEqual(got, e.tidy()) }
			if err != nil || !slices.ContainsFunc(entries, isSaved) {
				r.Fatalf("got %+v, %v from\n%s", entries, err, saved)
			}
			if err := toml.Unmarshal([]byte(saved), new(map[string]any)); err != nil {
				r.Fatalf("the library says %v of\n%s", err, saved)
			}
			if !slices.Equal(comment.FindAllString(saved, -1), comment.FindAllString(text, -1)) ||
				strings.Count(saved, lineEnd) != strings.Count(saved, "\n") {
				r.Fatalf("comments or line ends have changed in\n%q", saved)
			}
		}
	})
}

func FuzzSave(f *testing.F) {
	for _, text := range append(layouts, commented) {
		f.Add(text, "JOG +")
	}
	f.Fuzz(func(t *testing.T, text, label string) {
		if strings.ContainsAny(text, `/\`) { // The text must name no file outside its folder.
			return
		}
		path := write(t, filepath.Join(t.TempDir(), "plant.toml"), text)
		_, _ = ReadEntries(path)
		_, err := SaveEntry(path, "p", Entry{Name: "p", Model: "qterm2", Keys: map[string]Key{"k03": {Label: label}}})
		if err != nil && read(t, path) != text {
			t.Errorf("the file has changed despite %v", err)
		}
		if _, loadErr := ReadEntries(path); err == nil && loadErr != nil {
			t.Errorf("the saved file gives %v", loadErr)
		}
	})
}
