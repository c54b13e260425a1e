package config

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// Each line of a case that is at fault ends in "#! CAUSE", with "|" between
// several. No other fault may be found.
func TestFaults(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/faults.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			var text string
			want := map[int][]string{}
			for i, line := range strings.Split(string(file.Data), "\n") {
				code, causes, faulty := strings.Cut(line, " #! ")
				text += code + "\n"
				if faulty {
					want[i+1] = strings.Split(causes, " | ")
				}
			}
			_, err := load(t, text)
			faults, _ := errors.AsType[Faults](err)
			for _, f := range faults {
				if causes := want[f.Line]; len(causes) > 0 && strings.Contains(f.Cause, causes[0]) {
					want[f.Line] = causes[1:]
				} else {
					t.Errorf("line %d has the fault %q, want %q", f.Line, f.Cause, causes)
				}
			}
			for line, causes := range want {
				if len(causes) > 0 {
					t.Errorf("line %d lacks the faults %q", line, causes)
				}
			}
		})
	}
}

// FuzzSyntax stops short of the keys' meaning, which would read any file named.
func FuzzSyntax(f *testing.F) {
	cases, err := os.ReadFile(filepath.Join("testdata", "faults.txtar"))
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range txtar.Parse(cases).Files {
		f.Add(string(file.Data))
	}
	f.Add(sample)
	f.Fuzz(func(t *testing.T, text string) {
		l := &loader{}
		root := l.parse(text)
		if root == nil && len(l.list) == 0 {
			t.Error("the file is refused without a cause")
		}
		if root != nil {
			l.fill(root, &fileKeys{})
			l.fill(root, &panelKeys{})
		}
		for _, fault := range l.list {
			if fault.Line < 1 || fault.Line > 1+strings.Count(text, "\n") {
				t.Errorf("a fault is outside the file: %v", fault)
			}
		}
	})
}
