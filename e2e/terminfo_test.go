//go:build e2e

package e2e

import (
	"bytes"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// seededScreens returns screens that each differ from the one before, in the ways that curses optimises.
func seededScreens(rows, cols, count int) (screens []string) {
	const characters = "ABCDEFGHXYZabcxyz0123456789.,:%  "
	random := rand.New(rand.NewPCG(uint64(rows), uint64(cols)))
	cells := bytes.Repeat([]byte{' '}, rows*cols)
	scribble := func(part []byte) {
		for i := range part {
			part[i] = characters[random.IntN(len(characters))]
		}
	}
	for n := range count {
		at := random.IntN(len(cells))
		rowEnd := (at/cols + 1) * cols
		switch n % 8 {
		case 0:
			scribble(cells)
		case 1, 2: // twice, so that the second begins where the first has left the cursor
			cells[len(cells)-1] = byte('0' + n%10)
		case 3:
			copy(cells[at:rowEnd], strings.Repeat(" ", cols))
		case 4:
			copy(cells, cells[cols:])
			scribble(cells[len(cells)-cols:])
		case 5:
			scribble(cells[at:rowEnd])
		case 6:
			for range rows * 2 {
				scribble(cells[random.IntN(len(cells)):][:1])
			}
		case 7:
			copy(cells[at:], strings.Repeat(" ", len(cells)))
		}
		screens = append(screens, string(bytes.Join(slices.Collect(slices.Chunk(cells, cols)), []byte{'\n'})))
	}
	return slices.Compact(screens) // the test can only wait for a screen that differs
}

// compileTerminfo has tic compile a model's entry, and returns the variables that make curses use it.
func compileTerminfo(t *testing.T, args ...string) (environment []string) {
	t.Helper()
	entry, err := exec.Command(binary, append([]string{"terminfo"}, args...)...).Output()
	must(t, err)
	dir := t.TempDir()
	tic := exec.Command("tic", "-o", dir, "-")
	tic.Stdin = bytes.NewReader(entry)
	complaints, err := tic.CombinedOutput()
	compiled, _ := filepath.Glob(dir + "/*/*")
	if err != nil || len(complaints) > 0 || len(compiled) != 1 {
		t.Fatalf("tic: %v: %s\n%s", err, complaints, entry)
	}
	name := filepath.Base(compiled[0])
	if exec.Command("infocmp", "-A", "/lib/terminfo", name).Run() == nil ||
		exec.Command("infocmp", "-A", "/usr/share/terminfo", name).Run() == nil {
		t.Errorf("the entry hides the system's %s", name)
	}
	return []string{"TERMINFO=" + dir, "TERM=" + name}
}

func TestCursesDrawsWithOurEntries(t *testing.T) {
	program, err := filepath.Abs("testdata/draw_curses.py")
	must(t, err)
	for _, c := range []struct{ panel, key, want string }{
		{"qtp-c4", "A", "A"},
		{"qtp-f24", "Enter", "\n"},
		{"apt1000g", "up", "KEY_UP"},
		{"apt1000g crlf=on", "left", "KEY_LEFT"},
		{"qterm2", "Bksp", "KEY_BACKSPACE"},
		{"qterm4", "7", "7"},
		{"vt100", "down", "KEY_DOWN"},
		{"vt100 size=24x80", "F1", "KEY_F(1)"},
		{"vt100 emulation=vt52", "right", "KEY_RIGHT"},
		{"lk204-25", "A", "A"},
		{panel: "ba63"},
		{panel: "pole"},
		{panel: "pole emulation=utc"},
		{panel: "pole emulation=dsp800 ack=off"},
		{panel: "kube"},
		{panel: "kube emulation=cd5220"},
	} {
		t.Run(c.panel, func(t *testing.T) {
			t.Parallel()
			words, args := strings.Fields(c.panel), strings.Fields(strings.ReplaceAll(c.panel, " ", " --set "))
			config, err := catalog.Configure(words[0], "", words[1:]...)
			must(t, err)
			rows, cols := config.Size()
			screens, panel := seededScreens(rows, cols, 40), run(t, args[0], args[1:]...)
			curses := spawn(t, "env", slices.Concat([]string{"-u", "LINES", "-u", "COLUMNS"},
				compileTerminfo(t, args...), []string{"python3", program, panel.line}, screens)...)
			shown := func() string { return strings.Join(panel.snapshot(t).Rows, "\n") }
			for _, screen := range screens {
				await.Equal(t, "the screen", screen, shown)
				must(t, curses.cmd.Process.Signal(syscall.SIGUSR1))
			}
			if c.key != "" {
				panel.post(t, "keys", `{"key": "`+c.key+`", "action": "press"}`)
				curses.stdout.Contains(t, "key: "+c.want+"\n")
			}
		})
	}
}
