//go:build e2e

package e2e

import (
	"io"
	"math/rand/v2"
	"net"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// tapped starts a tap, and connects to it as the host.
func tapped(t *testing.T, model string, args ...string) (tap *running, host net.Conn, received *await.Buffer) {
	t.Helper()
	args = append([]string{"tap", model, "--http", "127.0.0.1:0", "--line", "tcp-listen://127.0.0.1:0"}, args...)
	p := spawn(t, binary, args...)
	tap = &running{process: p, line: p.printed(t, "line"), api: p.printed(t, "http")}
	host, received = dial(t, tap.line), &await.Buffer{}
	go received.Copy(host)
	tap.stderr.Contains(t, "host: 127.0.0.1")
	return tap, host, received
}

func say(t *testing.T, w io.Writer, text string) {
	t.Helper()
	_, err := io.WriteString(w, text)
	must(t, err)
}

func TestATapBecomesARegressionTest(t *testing.T) {
	dir := t.TempDir()
	recording, script := filepath.Join(dir, "field.jsonl"), filepath.Join(dir, "field.panel")
	panel := run(t, "qterm2")
	tap, host, received := tapped(t, "qterm2", "--to-line", panel.line, "--record", recording)

	say(t, host, "\x1bEPump 1\x1bIBDReady\x1bX")
	received.Contains(t, "BI")
	panel.post(t, "keys", `{"key": "k13"}`)
	received.Contains(t, "BI7")
	say(t, host, " 7\x1bN")
	received.Contains(t, "v3.0")
	tap.awaitRow(t, 2, "    Ready 7")
	tap.stdout.Contains(t, "query cursor")
	tap.stop(syscall.SIGTERM)
	tap.stdout.Contains(t, "answers: 2 agreed, 0 differed")

	screen := panel.snapshot(t)
	if got := succeeds(t, "render", "qterm2", recording); got != strings.Join(screen.Rows, "\n")+"\n" {
		t.Errorf("the recording renders as\n%swant\n%v", got, screen)
	}
	got := succeeds(t, "replay", recording, "--speed", "max", "--http", "off")
	if !strings.Contains(got, screen.String()) {
		t.Errorf("the replay shows\n%swant\n%v", got, screen)
	}
	succeeds(t, "replay", recording, "--script", script)
	if got := succeeds(t, "test", script); got != "1 passed, 0 failed\n" {
		t.Errorf("the script gives %q", got)
	}
}

func TestATapPassesEveryByteBothWays(t *testing.T) {
	data := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{7}).Read(data)
	for _, settings := range [][]string{{"qterm2", "--set", "timing=real"}, {"qtp-c2", "--set", "mode=master-slave"}} {
		tap, host, received := tapped(t, settings[0], append(settings[1:], "--to-line", "tcp-listen://127.0.0.1:0")...)
		panel := dial(t, tap.printed(t, "to"))
		tap.stderr.Contains(t, "panel: 127.0.0.1")
		go io.Copy(panel, panel) //nolint:errcheck // it ends with the test
		say(t, host, string(data))
		await.That(t, "the echo of every byte", func() bool { return received.String() == string(data) })
	}
}

func TestATapReportsAnAnswerThatDiffers(t *testing.T) {
	panel := run(t, "qtp-c2", "--set", "version=2.0", "--set", "mode=master-slave")
	tap, host, received := tapped(t, "qtp-c2", "--to-line", panel.line, "--set", "mode=master-slave")
	say(t, host, "\xff\x00\x80\x1bV")
	received.Contains(t, "\xff")
	say(t, host, "\xff\x00\x80")
	tap.stderr.Contains(t, `the real panel answered "2.0", Faceplate answers "1.3"`)
}

func TestAPassiveTapSendsNothing(t *testing.T) {
	tap, host, received := tapped(t, "apt1000g")
	say(t, host, "\x1bKHeard")
	tap.awaitRow(t, 0, "Heard")
	tap.stop(syscall.SIGTERM)
	_, _ = io.Copy(received, host)
	if received.String() != "" {
		t.Errorf("the host got %q", received)
	}
}
