//go:build e2e

package e2e

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestPythonExample(t *testing.T) {
	cmd := exec.Command("/usr/bin/python3", "-B", "-m", "unittest", "test_host")
	cmd.Dir = "../examples/python"
	cmd.Env = append(os.Environ(), "FACEPLATE_BIN="+binary)
	if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), "Ran 1 test") {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestTheGuideShowsTheCodeThatRuns(t *testing.T) {
	guide, err := os.ReadFile("../docs/guides/test-your-host.md")
	must(t, err)
	for language, path := range map[string]string{
		"go":     "../faceplatetest/guide_test.go",
		"python": "../examples/python/test_host.py",
	} {
		code, err := os.ReadFile(path)
		must(t, err)
		_, shown, _ := strings.Cut(string(guide), "```"+language+"\n")
		shown, _, _ = strings.Cut(shown, "```")
		if shown == "" || !strings.Contains(string(code), shown) {
			t.Errorf("the guide's %s is not that of %s", language, path)
		}
	}
}
