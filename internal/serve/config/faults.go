package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
)

// maxFaults is how many faults are printed. The rest are only counted.
const maxFaults = 200

// Fault is one thing that is wrong with a file.
type Fault struct {
	Path string
	Line int // from 1
	// Field takes the place of those two in a fault of an [Entry]. It is a dotted key such as
	// keys.k03.send, or "" for the panel as a whole.
	Field string
	Cause string
}

func (f Fault) Error() string {
	if f.Line == 0 {
		return console.Printable(strings.TrimPrefix(f.Field+": "+f.Cause, ": "))
	}
	return console.Printable(fmt.Sprintf("%s:%d: %s", f.Path, f.Line, f.Cause))
}

// Faults is every fault of a file, sorted by line.
type Faults []Fault

func (f Faults) Error() string {
	var lines []string
	for _, fault := range f[:min(len(f), maxFaults)] {
		lines = append(lines, fault.Error())
	}
	if len(f) > maxFaults {
		lines = append(lines, fmt.Sprintf("and %d more faults", len(f)-maxFaults))
	}
	return strings.Join(lines, "\n")
}

// faults collects the faults of one file.
type faults struct {
	path string
	list Faults
}

func (f *faults) add(line int, format string, args ...any) {
	f.list = append(f.list, Fault{Path: f.path, Line: line, Cause: fmt.Sprintf(format, args...)})
}

// onLine returns " on line N" for a fault that refers to a second place, or "" if there is no file.
func (f *faults) onLine(line int) string {
	if f.path == "" {
		return ""
	}
	return fmt.Sprint(" on line ", line)
}

// check adds a fault for each line of err, and reports whether err is nil.
func (f *faults) check(line int, err error) bool {
	if err == nil {
		return true
	}
	for cause := range strings.SplitSeq(err.Error(), "\n") {
		f.add(line, "%s", cause)
	}
	return false
}

func (f *faults) err() error {
	if len(f.list) == 0 {
		return nil
	}
	slices.SortStableFunc(f.list, func(a, b Fault) int { return cmp.Compare(a.Line, b.Line) })
	return f.list
}
