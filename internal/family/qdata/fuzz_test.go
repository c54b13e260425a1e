package qdata

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var placed = regexp.MustCompile(`^f(:\d+:\d+)?: [\pL\pM\pN\pP\pS ]+$`)

// A file is refused with its place, or gives entries that may be stored and
// that print to a file of the same meaning.
func FuzzQDATA(f *testing.F) {
	files, _ := filepath.Glob("../../../device/*/testdata/*.qdata") // the pattern is well formed
	for kind := range uint8(len(terminals)) {
		for _, file := range files {
			text, err := os.ReadFile(file)
			if err != nil {
				f.Fatal(err)
			}
			f.Add(kind, string(text))
		}
		f.Add(kind, "<k00> "+strings.Join(pieces, ","))
	}
	f.Fuzz(func(t *testing.T, kind uint8, text string) {
		terminal := terminals[int(kind)%len(terminals)]
		entries, notes, err := terminal.Parse("f", text)
		if err != nil {
			same(t, len(entries), 0)
			notes = append(notes, strings.Split(err.Error(), "\n")...)
		}
		for _, note := range notes {
			if !placed.MatchString(note) {
				t.Errorf("%q lacks its place, or is not printable", note)
			}
		}
		if err != nil {
			return
		}
		for key, value := range entries {
			same(t, terminal.CheckEntry(key, value), nil)
		}
		printed, err := terminal.Retrieve(entries)
		if err != nil {
			same(t, err, ErrNotRetrievable)
			return
		}
		again, _, err := terminal.Parse("f", printed)
		same(t, err, nil)
		same(t, terminal.decode(again), terminal.decode(entries))
	})
}
