//go:build unix

package backup

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestReplaceKeepsALinkAndThePermissions(t *testing.T) {
	dir := t.TempDir()
	path, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(path, []byte("old"), 0o600), os.Symlink(path, link)); err != nil {
		t.Fatal(err)
	}
	backup, err := Replace(link, []byte("new"))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{path: "new", link: "new", backup: "old"} {
		data, _ := os.ReadFile(name)
		info, err := os.Stat(name)
		if err != nil || string(data) != want || info.Mode() != 0o600 {
			t.Errorf("%s holds %q as %v, %v", name, data, info, err)
		}
	}
	if files, _ := os.ReadDir(dir); len(files) != 3 {
		t.Errorf("the folder holds %v", files)
	}
}
