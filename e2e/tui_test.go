//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// tmuxWindow is `faceplate run --tui` at 80×24, in a tmux server of its own.
type tmuxWindow struct {
	t   *testing.T
	dir string
}

func runInTmux(t *testing.T, args string) *tmuxWindow {
	t.Helper()
	w := &tmuxWindow{t: t, dir: t.TempDir()}
	script := fmt.Sprintf(`before=$(stty -g); "$0" run %s --tui --state none --http off --line tcp-listen://127.0.0.1:0
		status=$?; [ "$before" = "$(stty -g)" ] && echo "restored, status $status"; read -r _`, args)
	w.tmux("new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", script, binary)
	t.Cleanup(func() {
		if t.Failed() {
			t.Log(w.text())
		}
		w.tmux("kill-server")
	})
	return w
}

func (w *tmuxWindow) tmux(args ...string) string {
	w.t.Helper()
	cmd := exec.Command("tmux", append([]string{"-u", "-f", os.DevNull, "-S", filepath.Join(w.dir, "s")}, args...)...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		w.t.Fatalf("tmux %v: %v: %s (did you run `source .ci/tools`?)", args, err, out)
	}
	return string(out)
}

func (w *tmuxWindow) text() string { return w.tmux("capture-pane", "-p") }

// await waits for a pattern to be on the screen, and returns its match.
func (w *tmuxWindow) await(pattern string) (match string) {
	w.t.Helper()
	wanted := regexp.MustCompile(pattern)
	await.That(w.t, pattern, func() bool { match = wanted.FindString(w.text()); return match != "" })
	return match
}

// mouse sends xterm's report of the left button, at the place of text.
func (w *tmuxWindow) mouse(text string, final rune) {
	w.t.Helper()
	for y, line := range strings.Split(w.text(), "\n") {
		if before, _, ok := strings.Cut(line, text); ok {
			w.tmux("send-keys", "-l", fmt.Sprintf("\x1b[<0;%d;%d%c", len([]rune(before))+1, y+1, final))
			return
		}
	}
	w.t.Fatalf("no %q to click", text)
}

func TestTerminalView(t *testing.T) {
	w := runInTmux(t, "qterm-p40 --set keypad=40")
	host := dial(t, w.await(`127\.0\.0\.1:[1-9]\d*`))
	var sent await.Buffer
	go sent.Copy(host)
	fmt.Fprint(host, "Ready")
	w.await("│Ready {15}│")

	w.tmux("send-keys", "H", "i", "!", "Enter")
	sent.Contains(t, "Hi!\r")
	w.mouse("Space", 'M')
	w.await("held: k73")
	sent.Contains(t, "\r ")
	w.mouse("Space", 'm')
	w.await("key k73 up")

	fmt.Fprint(host, "\x1b]2;owned\a")
	w.await(`owned"`)
	if title := w.tmux("display-message", "-p", "#{pane_title}"); strings.Contains(title, "owned") {
		t.Errorf("the host has set the title to %q", title)
	}

	w.tmux("send-keys", "C-c")
	w.await("restored, status 0")
	modes := w.tmux("display-message", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag}")
	if modes != "0 0 1\n" {
		t.Errorf("alternate screen, mouse and cursor are left as %q", modes)
	}
}

func TestTerminalViewHoldsOnlyWhileItsTerminalLives(t *testing.T) {
	t.Parallel()
	w := runInTmux(t, "apt1000g --set format=8n1")
	var sent await.Buffer
	go sent.Copy(dial(t, w.await(`127\.0\.0\.1:[1-9]\d*`)))
	w.await(`\d  connected`)
	w.mouse("F7", 'M')
	w.await("held: F7")
	time.Sleep(view.HoldTimeout + time.Second/2)
	if text := w.text(); !strings.Contains(text, "held: F7") {
		t.Fatal("a live terminal cannot hold a key")
	}

	// The terminal stops responding, as with a dead SSH session.
	tmux, err := strconv.Atoi(strings.TrimSpace(w.tmux("display-message", "-p", "#{pid}")))
	must(t, err)
	must(t, syscall.Kill(tmux, syscall.SIGSTOP))
	resume := sync.OnceFunc(func() { must(t, syscall.Kill(tmux, syscall.SIGCONT)) })
	defer resume()
	await.That(t, "the repeats to stop", func() bool {
		before := sent.String()
		time.Sleep(time.Second / 2)
		return sent.String() == before
	})
	resume()
	w.await("KEYS RELEASED")
}

func TestTerminalViewNeedsATerminal(t *testing.T) {
	p := spawn(t, binary, "run", "kube", "--tui", "--http", "off")
	p.stderr.Contains(t, "--tui needs a terminal")
}
