//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/format/recording"
)

func TestRecordingsAndTheirScriptsArePrivate(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, replace := range []bool{false, true} {
		dir := t.TempDir()
		paths := []string{filepath.Join(dir, "shift.jsonl"), filepath.Join(dir, "shift.panel")}
		for _, path := range paths {
			if replace {
				must(os.WriteFile(path, []byte("old"), 0o644))
				must(os.Chmod(path, 0o644))
			}
		}
		warn := func(text string) { t.Error(text) }
		r, err := recording.Create(paths[0], replace, recording.Header{Model: "kube"}, warn)
		must(err)
		r.Begin()
		must(r.Close(0))
		cmd := newReplay()
		cmd.SetArgs([]string{paths[0], "--script", paths[1], "--overwrite"})
		must(cmd.Execute())
		for _, path := range paths {
			info, err := os.Stat(path)
			must(err)
			if info.Mode().Perm() != 0o600 {
				t.Errorf("replace=%t: %s has the mode %v", replace, path, info.Mode())
			}
		}
	}
}
