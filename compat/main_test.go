// Package compat tests the first promise in CONTRIBUTING.md, that what is released keeps working.
//
// It takes the released commit out of git's history and builds it. It then asks the release and the
// working tree the same questions. The working tree may offer more than the release, but never less.
//
// This is a module of its own, so that "go test ./..." needs neither git nor apidiff. Run it with:
//
//	go test -C compat -count=1 .
package compat

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A version is a source tree and the program that was built from it.
type version struct{ source, program string }

var released, current version

func TestMain(m *testing.M) {
	if err := buildAndRun(m); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func buildAndRun(m *testing.M) error {
	work, err := os.MkdirTemp("", "faceplate-compat")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	root, err := filepath.Abs("..")
	if err != nil {
		return err
	}
	current = version{root, filepath.Join(work, "current")}
	released = version{filepath.Join(work, "source"), filepath.Join(work, "released")}
	if err := unpackRelease(); err != nil {
		return err
	}
	if err := errors.Join(released.build(), current.build()); err != nil {
		return err
	}
	m.Run()
	return nil
}

// unpackRelease writes the files of the commit that CONTRIBUTING.md names to released.source.
func unpackRelease() error {
	page, err := os.ReadFile(filepath.Join(current.source, "CONTRIBUTING.md"))
	if err != nil {
		return err
	}
	match := regexp.MustCompile("released commit is\\s+`([0-9a-f]{40})`").FindSubmatch(page)
	if match == nil {
		return errors.New("CONTRIBUTING.md must say \"The released commit is `HASH`\", with all 40 digits")
	}
	commit := string(match[1])
	if _, err := output(current.source, "git", "cat-file", "-e", commit); err != nil {
		// A shallow clone lacks the commit.
		if _, err := output(current.source, "git", "fetch", "--no-tags", "origin", commit); err != nil {
			return fmt.Errorf("the released commit is not here and cannot be fetched, so run this test "+
				"in a clone that has the whole history: %w", err)
		}
	}
	archive, err := output(current.source, "git", "archive", "--format=zip", "-0", commit)
	if err != nil {
		return err
	}
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	return os.CopyFS(released.source, files)
}

// build compiles the program, and lets the compiler see testdata/listflags.go as a file of internal/cli.
func (v version) build() error {
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {
		filepath.Join(v.source, "internal/cli/listflags.go"): filepath.Join(current.source,
			"compat/testdata/listflags.go"),
	}})
	if err != nil {
		return err
	}
	overlayFile := v.program + ".json"
	if err := os.WriteFile(overlayFile, overlay, 0o600); err != nil {
		return err
	}
	_, err = output(v.source, "go", "build", "-buildvcs=false", "-overlay", overlayFile, "-o", v.program,
		"./cmd/faceplate")
	return err
}

func output(dir, program string, args ...string) ([]byte, error) {
	cmd := exec.Command(program, args...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stderr = dir, &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	return stdout, nil
}

// command returns the program's command for the folder dir. It sees none of the user's state or tokens.
func (v version) command(t *testing.T, dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), v.program, args...)
	cmd.Dir, cmd.Env = dir, []string{"HOME=" + t.TempDir()}
	return cmd
}

// A result is what a finished command has left.
type result struct {
	stdout, stderr string
	status         int
}

func (v version) run(t *testing.T, dir string, args ...string) result {
	t.Helper()
	cmd := v.command(t, dir, args...)
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); !errors.As(err, new(*exec.ExitError)) {
		must(t, err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// folderWith returns a new folder with these files, which are given by name and content.
func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
