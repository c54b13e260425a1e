//go:build e2e

package e2e

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// jogKeys sets k03 to send G as it goes down and S as it comes up.
func jogKeys(t *testing.T) string {
	t.Helper()
	path, err := filepath.Abs("../device/qterm/testdata/jog.qdata")
	must(t, err)
	return "qdata=" + path
}

// openAsHost opens the panel's pty, and waits until the panel has noticed.
func openAsHost(t *testing.T, panel *running) *os.File {
	t.Helper()
	pty, err := os.OpenFile(panel.line, os.O_RDWR|syscall.O_NOCTTY, 0)
	must(t, err)
	t.Cleanup(func() { pty.Close() })
	must(t, pty.SetDeadline(time.Now().Add(await.Patience)))
	_, err = io.WriteString(pty, "\x1bE\x1bN") // clear, and ask for the version
	must(t, err)
	return pty
}

func mustRead(t *testing.T, r io.Reader, want string) {
	t.Helper()
	got := make([]byte, len(want))
	if n, err := io.ReadFull(r, got); err != nil || string(got) != want {
		t.Fatalf("the host got %q and %v, want %q", got[:n], err, want)
	}
}

func TestAHostThatReadsLateGetsTheReleaseAtAStop(t *testing.T) {
	t.Parallel()
	panel := run(t, "qterm2", "--set", jogKeys(t))
	pty := openAsHost(t, panel)
	mustRead(t, pty, "v3.0")
	panel.post(t, "keys", `{"key": "k03", "action": "down"}`)
	mustRead(t, pty, "G")
	must(t, panel.cmd.Process.Signal(syscall.SIGTERM))
	time.Sleep(200 * time.Millisecond)
	mustRead(t, pty, "S")
}

func TestAReleaseThatWasNeverReadGoesToTheNextHost(t *testing.T) {
	t.Parallel()
	panel := run(t, "qterm2", "--set", jogKeys(t))
	first := openAsHost(t, panel)
	mustRead(t, first, "v3.0")
	panel.post(t, "keys", `{"key": "k03"}`)
	mustRead(t, first, "G")
	must(t, first.Close())
	panel.stderr.Contains(t, "disconnected")
	mustRead(t, openAsHost(t, panel), "Sv3.0")
}

func TestResumeShowsTheLastScreenOnlyAfterACleanStop(t *testing.T) {
	t.Parallel()
	state := t.TempDir()
	start := func() *serveProcess {
		return startServe(t, t.TempDir(), state, "resume = true\n",
			panelTable("till", "kube", anyPort, "splash = false"))
	}
	first := start()
	_, err := io.WriteString(dial(t, first.printed(t, "line")), "\x0cLevel: ")
	must(t, err)
	first.panel("till").awaitRow(t, 0, "Level:")
	first.stop(syscall.SIGTERM)

	second := start()
	second.awaitAt(t, "api/v1/panels", `"kind":"incomplete"`)
	_, err = io.WriteString(dial(t, second.printed(t, "line")), "96 %")
	must(t, err)
	second.panel("till").awaitRow(t, 0, "Level: 96 %")
	second.stop(os.Kill)

	start().panel("till").awaitRow(t, 0, "")
}

func TestAPanelWithADamagedStateFileStaysOffItsBus(t *testing.T) {
	t.Parallel()
	state, dir := t.TempDir(), t.TempDir()
	must(t, os.WriteFile(filepath.Join(state, "panel-bad.json"), []byte("{"), 0o600))
	s := startServe(t, dir, state,
		panelTable("bad", "qterm4", "pty:bus", "mode = 'multidrop', address = 1"),
		panelTable("good", "qterm4", "pty:bus", "mode = 'multidrop', address = 2"))
	pty, err := os.OpenFile(filepath.Join(dir, "bus"), os.O_RDWR|syscall.O_NOCTTY, 0)
	must(t, err)
	defer pty.Close()
	_, err = io.WriteString(pty, "01one\r02two\r")
	must(t, err)
	s.panel("good").awaitRow(t, 0, "two")
	s.panel("bad").awaitRow(t, 0, "")
	list := s.get(t, "api/v1/panels")
	if strings.Count(list, `"kind":"state"`) != 1 || !strings.Contains(list, "stays off its line") {
		t.Errorf("the list does not say why: %s", list)
	}
}
