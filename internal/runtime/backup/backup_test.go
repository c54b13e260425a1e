package backup

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWriteFileKeepsEachVersionThatDiffers(t *testing.T) {
	path := filepath.Join(t.TempDir(), "messages.csv")
	for _, step := range []struct{ text, backup string }{
		{"a", ""}, {"a", ""}, {"b", path + ".1.bak"}, {"c", path + ".2.bak"},
	} {
		got, err := WriteFile(path, []byte(step.text))
		if got != step.backup || err != nil {
			t.Errorf("writing %q: got %q and %v, want %q", step.text, got, err, step.backup)
		}
	}
	for suffix, want := range map[string]string{".1.bak": "a", ".2.bak": "b", "": "c"} {
		got, err := os.ReadFile(path + suffix)
		if string(got) != want {
			t.Errorf("%s holds %q (%v), want %q", path+suffix, got, err, want)
		}
	}
}
