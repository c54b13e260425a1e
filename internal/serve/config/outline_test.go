package config

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// However a file spells its paths, only they change, and the result is still TOML.
func FuzzOutline(f *testing.F) {
	f.Add("state = '''a''' # here\r\nTLS_cert = \"b\"\r\nmqtt.ca_file = 'c'\r\n")
	f.Add("\ufeffpanel = [{model = 'qterm2', set = {qdata = 'a'}, legends = \"\\u00e4\"}]")
	f.Add("\xff\xfet\x00l\x00s\x00_\x00k\x00e\x00y\x00=\x00'\x00a\x00'\x00")
	f.Add("# S\xe4ge\nmqtt = 1\n[[panel]]\nmessages = 'a'\nset = 2\nmodel = 'qtp-c2'")
	f.Fuzz(func(t *testing.T, text string) {
		path := filepath.Join(t.TempDir(), "a.toml")
		read := func(text string) (*Outline, error) {
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			return ReadOutline(path)
		}
		before, err := read(text)
		if err != nil {
			return
		}
		const moved = `pat's "Säge"\1`
		for _, r := range before.Files {
			r.Written = moved
		}
		after, err := read(before.Text())
		if err != nil {
			t.Fatal(err)
		}
		if len(after.Files) != len(before.Files) || !slices.Equal(after.Panels, before.Panels) ||
			slices.ContainsFunc(after.Files, func(r *Reference) bool { return r.Written != moved }) {
			t.Errorf("it became %q", before.Text())
		}
	})
}
