package ttyinfo

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestOnlyALiveLockCounts(t *testing.T) {
	ended := exec.Command("true")
	must(t, ended.Run())
	file := filepath.Join(t.TempDir(), "LCK..ttyS0")
	for content, want := range map[string]bool{
		fmt.Sprintf("%10d\n", os.Getppid()):              true,
		fmt.Sprintf("%10d minicom root\n", os.Getppid()): true,
		"\x01\x00\x00\x00":                               true,
		fmt.Sprintf("%10d\n", ended.Process.Pid):         false,
		"-1\n":                                           false,
		"":                                               false,
	} {
		must(t, os.WriteFile(file, []byte(content), 0o600))
		if locked := lockOwner(file) != 0; locked != want {
			t.Errorf("%q: locked is %v", content, locked)
		}
	}
}

func FuzzLockFile(f *testing.F) {
	f.Add("      1234\n")
	f.Fuzz(func(t *testing.T, text string) {
		if pid := lockPID([]byte(text)); pid < 0 {
			t.Errorf("process %d would name a whole group", pid)
		}
	})
}
