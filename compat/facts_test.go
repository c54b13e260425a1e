package compat

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
)

// facts is a set of statements about what a version offers, such as "the field .rows is a list".
type facts map[string]bool

func (f facts) add(format string, args ...any) { f[fmt.Sprintf(format, args...)] = true }

// addJSON adds the path and the type of every field in a series of JSON values.
func (f facts) addJSON(t *testing.T, text string) {
	t.Helper()
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var value any
		err := decoder.Decode(&value)
		if errors.Is(err, io.EOF) {
			return
		}
		must(t, err)
		f.addValue("JSON", value)
	}
}

func (f facts) addValue(path string, value any) {
	f.add("%s exists", path)
	switch value := value.(type) {
	case map[string]any:
		f.add("%s is an object", path)
		for name, field := range value {
			f.addValue(path+"."+name, field)
		}
	case []any:
		f.add("%s is a list", path)
		for _, item := range value {
			f.addValue(path+"[]", item)
		}
	case nil:
	default:
		f.add("%s is a %T", path, value)
	}
}

// without returns the facts of f that are not among others.
func (f facts) without(others facts) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f)), func(fact string) bool { return others[fact] })
}

// expectKept fails for each fact that holds for the release but not for the working tree.
func expectKept(t *testing.T, before, after facts) {
	t.Helper()
	if len(before) == 0 {
		t.Fatal("nothing was found in the release, so this test would check nothing")
	}
	t.Logf("%d facts", len(before))
	for _, fact := range before.without(after) {
		t.Errorf("this holds only in the release: %s", fact)
	}
}

// compare learns the facts of both versions in the same way.
func compare(t *testing.T, learn func(version) facts) {
	t.Helper()
	expectKept(t, learn(released), learn(current))
}
