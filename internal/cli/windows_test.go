package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestAStartFromExplorer(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for _, c := range []struct {
		args, want []string
		status     int
	}{
		{nil, []string{"setup", filepath.Join(home, "Faceplate", "faceplate.toml")}, exitOK},
		{[]string{"PRESS.TOML"}, []string{"setup", "PRESS.TOML"}, exitFailed},
		{[]string{"serve", "a.toml"}, []string{"serve", "a.toml"}, exitUsage},
	} {
		var got []string
		var window strings.Builder
		keyboard := strings.NewReader("\r\n")
		status := runFromExplorer(c.args, keyboard, &window, func(args []string) int {
			got = args
			return c.status
		})
		waited := keyboard.Len() == 0 && strings.Contains(window.String(), "Press Enter")
		if !slices.Equal(got, c.want) || status != c.status || waited != (c.status != exitOK) {
			t.Errorf("%q ran %q and gave %d; waited is %v", c.args, got, status, waited)
		}
	}
	if _, err := os.Stat(filepath.Join(home, "Faceplate")); err != nil {
		t.Error(err)
	}
}

func TestWildcardsExpandInFileArgumentsOnly(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("old [1]", 0o700); err != nil {
		t.Fatal(err)
	}
	nested := filepath.Join("old [1]", "c.panel")
	for _, name := range []string{"a.panel", "B.PANEL", "x.bin", nested} {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for line, want := range map[string]string{
		"test,*.panel":            "B.PANEL,a.panel",
		"test,old [1]/?.panel":    nested,
		"test,[a]":                "[a]",
		"test,a.panel,*.none":     "no file matches *.none",
		"decode,kube,*.bin":       "kube,x.bin",
		"serve,*.panel":           `"a.panel" is one argument too many`,
		"show,kube,*,--line,COM1": "kube,*",
		"send,kube,*,--line,COM1": "kube,*",
	} {
		root, args, got := newRoot(), strings.Split(line, ","), ""
		cmd, _, _ := root.Find(args)
		cmd.RunE = func(_ *cobra.Command, args []string) error {
			got = strings.Join(args, ",")
			return nil
		}
		expandWildcardsIn(root)
		root.SetArgs(args)
		if err := root.Execute(); err != nil {
			got, _, _ = strings.Cut(err.Error(), ":")
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", line, got, want)
		}
	}
}
