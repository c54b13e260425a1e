package reference_test

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/tool/reference"
)

var update = flag.Bool("update", false, "rewrite the generated blocks in docs/models")

func TestPagesAreCurrent(t *testing.T) {
	paths, err := filepath.Glob("../../../docs/models/*.md")
	if err != nil {
		t.Fatal(err)
	}
	hasPage := map[string]bool{}
	for _, path := range paths {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		filled, models, err := reference.Fill(string(page), catalog.Models())
		switch {
		case err != nil:
			t.Errorf("%s:%v", path, err)
		case filled == string(page):
		case !*update:
			t.Errorf("%s is stale: run go test ./internal/tool/reference -update", path)
		default:
			if err := os.WriteFile(path, []byte(filled), 0o600); err != nil {
				t.Error(err)
			}
		}
		for _, m := range models {
			hasPage[m.Name] = true
		}
	}
	for _, m := range catalog.Models() {
		if !hasPage[m.Name] {
			t.Errorf("no page in docs/models has <!-- generated: reference %s -->", m.Name)
		}
	}
}
