package docs

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(Root(t), path))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestEveryGuideHasATestThatFollowsIt(t *testing.T) {
	guides, tests := []string{"README.md"}, []string{}
	for _, file := range Files(t) {
		switch {
		case strings.HasPrefix(file, "docs/guides/") && strings.HasSuffix(file, ".md"):
			guides = append(guides, file)
		case strings.HasPrefix(file, "e2e/guide_"):
			tests = append(tests, readFile(t, file))
		}
	}
	for _, guide := range guides {
		call := fmt.Sprintf("Guide(t, %q)", guide) // newGuide or readGuide
		follows := func(test string) bool { return strings.Contains(test, call) && strings.Contains(test, ".follow()") }
		if !slices.ContainsFunc(tests, follows) {
			t.Errorf("no test calls new%s and follow; see e2e/guide_test.go", call)
		}
	}
}

func TestTheReadmeListsEveryModel(t *testing.T) {
	readme := readFile(t, "README.md")
	for _, model := range catalog.Models() {
		if !strings.Contains(readme, "`"+model.Name+"`") {
			t.Errorf("the table in README.md lacks %s", model.Name)
		}
	}
}
