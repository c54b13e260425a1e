package reference_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/tool/reference"
)

const folder = "../../../docs/models/"

var update = flag.Bool("update", false, "rewrite the generated blocks in docs/models")

func TestPagesAreCurrent(t *testing.T) {
	paths, err := filepath.Glob(folder + "*.md")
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
		switch {
		case hasPage[m.Name]:
		case *update:
			startPage(t, m)
		default:
			t.Errorf("no page in docs/models has <!-- generated: reference %s -->; -update starts one", m.Name)
		}
	}
}

// newPage is the outline that all model pages share. It takes the model's title and its name.
const newPage = "# %[1]s\n\nThe model `%[2]s` emulates the %[1]s.\n\n" +
	"## Run it\n\n```sh\nfaceplate run %[2]s\n```\n\n" +
	"## Before you replace a panel\n\n## What is not emulated\n\n## Assumptions\n\n" +
	"Where the manual is silent or unclear, Faceplate behaves as described here. None of these assumptions has been\n" +
	"[checked on a real panel](../README.md#what-has-been-tested).\n\n" +
	"<!-- generated: reference %[2]s -->\n<!-- end generated -->\n"

// startPage writes a new model's page, whose sections its author fills in.
func startPage(t *testing.T, m *device.Model) {
	page, _, err := reference.Fill(fmt.Sprintf(newPage, m.Title, m.Name), catalog.Models())
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.OpenFile(folder+m.Name+".md", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if _, err := file.WriteString(page); err != nil {
		t.Error(err)
	}
}
