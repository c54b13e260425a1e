//go:build e2e

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const pythonExample = "../examples/python/test_host.py"

// runPythonExample runs a copy of the example in which each old text is replaced by the new one after it.
func runPythonExample(t *testing.T, oldNew ...string) (output string, err error) {
	t.Helper()
	code, err := os.ReadFile(pythonExample)
	must(t, err)
	cmd := exec.Command("/usr/bin/python3", "-m", "unittest")
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "FACEPLATE_BIN="+binary)
	changed := strings.NewReplacer(oldNew...).Replace(string(code))
	must(t, os.WriteFile(filepath.Join(cmd.Dir, filepath.Base(pythonExample)), []byte(changed), 0o644))
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestPythonExample(t *testing.T) {
	out, err := runPythonExample(t)
	if err != nil || !strings.Contains(out, "Ran 1 test") {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestPythonExampleSaysWhyItFailed(t *testing.T) {
	for _, c := range []struct {
		name, old, new string
		want           []string
	}{
		{"wrong key", `"k00"`, `"k99"`, []string{`status 400: unknown qterm2 key "k99". Valid: k03 (A)`}},
		{"wrong model", `"qterm2"`, `"qterm9"`, []string{`unknown model "qterm9"`, "faceplate exited with status 2"}},
		{"no host", "with serial.", "self.press('k00')\n        with serial.",
			[]string{"key k00 is lost: no host is connected"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			out, err := runPythonExample(t, c.old, c.new)
			if err == nil {
				t.Fatalf("the example passed:\n%s", out)
			}
			for _, want := range c.want {
				if !strings.Contains(out, want) {
					t.Errorf("the output lacks %q:\n%s", want, out)
				}
			}
		})
	}
}

func TestTheGuideShowsThePythonExample(t *testing.T) {
	guide, err := os.ReadFile("../docs/guides/test-your-host.md")
	must(t, err)
	code, err := os.ReadFile(pythonExample)
	must(t, err)
	if !strings.Contains(string(guide), "\n"+string(code)+"```\n") {
		t.Errorf("the guide does not show the whole of %s", pythonExample)
	}
}
