package script

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func expectLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestAFailureIsReportedAndTheRunGoesOn(t *testing.T) {
	expectLines(t, printed(runner.RunText("t.panel", `device fake
send "Hi" NUL
row 0 "Ho"
row 1 "not run"
rts
device fake # factory-new
row 0 ""
warnings 0
`)), `t.panel:3: row 0 "Ho"
    expected: "Ho"
    actual:   "Hi"
    ┌────────┐
    │Hi      │
    │        │
    └────────┘
    warning: offset 2: no such command
t.panel:5: rts: the form is: rts on|off`, "t.panel:6: ok: device fake")
}

func TestAScriptNeedsACase(t *testing.T) {
	for _, text := range []string{"", "\n# device fake\n"} {
		expectLines(t, printed(runner.RunText("t.panel", text)),
			`t.panel:1: the script holds no case: begin one with "device MODEL"`)
	}
	expectLines(t, printed(runner.RunText("t.panel", "\nsend 1\nsend 2\ndevice fake")),
		`t.panel:2: send comes before any case: begin one with "device MODEL"`, "t.panel:4: ok: device fake")
}

func TestFilesAndFolders(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"all/b.PANEL":     "\uFEFF# Windows\r\ndevice fake\r\n\x1A",
		"all/a.panel":     "device bare",
		"all/sub/c.panel": "\n\ndevice fake",
		"all/._a.panel":   "junk",
		"none/notes.txt":  "device fake",
		"huge.panel":      "",
	} {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Truncate("huge.panel", MaxSize+1); err != nil {
		t.Fatal(err)
	}
	got := printed(runner.Run("absent", "all", "none", "huge.panel", "none/notes.txt"))
	for i := range got {
		got[i] = filepath.ToSlash(got[i])
	}
	if !strings.HasPrefix(got[0], "absent: ") {
		t.Errorf("a missing file: %s", got[0])
	}
	expectLines(t, got[1:],
		"all/a.panel:1: ok: device bare", "all/b.PANEL:2: ok: device fake", "all/sub/c.panel:3: ok: device fake",
		"none: the folder holds no *.panel file", "huge.panel is larger than the limit of 64 MB",
		"none/notes.txt:1: ok: device fake")
}

func TestReportsStayShort(t *testing.T) {
	long := strings.Repeat("a", 5000)
	flood := `send "` + strings.Repeat(`\x00`, maxWarnings+1) + "\"\n"
	for _, c := range []struct{ text, want string }{
		{`aux-send "` + long + `x"` + "\nreply \"" + long + `yz"`,
			"they differ at offset 5000; expected 5002 bytes, got 5001"},
		{`row 0 "` + long + `"`, "a…\n"},
		{flood + "warnings 0", "and 99991 more warnings"},
		{flood + `warning "offset 100000"`, "the most that are kept"},
		{strings.Repeat("rts\n", 500), "t.panel:11: "},
	} {
		if got := lastFailure("device fake\n" + c.text); !strings.Contains(got, c.want) || len(got) > 1500 {
			t.Errorf("want a short report with %q, got %d bytes: %.1500s", c.want, len(got), got)
		}
	}
}

func TestOutputPastTheLimitFailsItsCheck(t *testing.T) {
	var o output
	o.add([]byte{1})
	o.add(make([]byte, maxOutput))
	if err := o.check(newLine(1, "reply 1"))(); err == nil || !strings.Contains(err.Error(), "limit of 64 MB") {
		t.Errorf("got %v", err)
	}
}

func TestTheDocsListEveryLine(t *testing.T) {
	page, err := os.ReadFile("../../../docs/reference/scripts.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, form := range Forms() {
		if !strings.Contains(string(page), "`"+strings.ReplaceAll(form, "|", `\|`)+"`") {
			t.Errorf("docs/reference/scripts.md lacks %s", form)
		}
	}
}
