package catalog_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
)

// mayKnowFamilies lists the source whose very purpose is one family.
var mayKnowFamilies = []string{
	"internal/family/", "internal/testkit/acme/",
	"internal/tool/demo/", // the sample hosts
	"internal/cli/messages.go", "internal/cli/qdata.go",
}

// familyKnowledge matches what only a family should say: its package, its typed driver,
// and as a whole string its name or that of one of its models, modes or modifier keys.
func familyKnowledge(t *testing.T) *regexp.Regexp {
	var families, words []string
	for _, m := range catalog.Models() {
		families = append(families, m.Family)
		words = append(words, m.Name, m.Family, m.BusMode, m.ShiftKey)
		for _, key := range configure(t, m).Keys() {
			if key.Role != "" {
				words = append(words, key.Name)
			}
		}
	}
	words = slices.DeleteFunc(words, func(word string) bool { return word == "" })
	family := "(" + strings.Join(families, "|") + ")"
	return regexp.MustCompile(`/device/` + family + `"|/family/(\w+cmd|qdata|messages)"|\bhost\.(?i:` + family +
		`)\b|["'](` + strings.Join(words, "|") + `)["']`)
}

func TestToolsAndViewsKnowNoFamily(t *testing.T) {
	knowledge := familyKnowledge(t)
	// Comments, examples of a config file and the names of the page's colours are no knowledge.
	harmless := regexp.MustCompile(`^\s*(//|/?\*)|\bmodel? = "|\btone\b`)
	checked := 0
	check := func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name := strings.TrimPrefix(filepath.ToSlash(path), root)
		exempt := slices.ContainsFunc(mayKnowFamilies, func(p string) bool { return strings.HasPrefix(name, p) })
		isSource := slices.Contains([]string{".go", ".js", ".css"}, filepath.Ext(name))
		switch {
		case entry.Name() == "node_modules":
			return fs.SkipDir
		case exempt || !isSource || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := os.ReadFile(path)
		for i, line := range strings.Split(string(source), "\n") {
			if found := knowledge.FindString(line); found != "" && !harmless.MatchString(line) {
				t.Errorf("%s:%d knows %s: let the model say it instead", name, i+1, found)
			}
		}
		checked++
		return err
	}
	for _, dir := range []string{"internal", "line", "lcd", "wire", "faceplatetest"} {
		if err := filepath.WalkDir(root+dir, check); err != nil {
			t.Fatal(err)
		}
	}
	if checked == 0 {
		t.Error("no source was found")
	}
}
