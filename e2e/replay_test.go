//go:build e2e

package e2e

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// recordShift records a panel that shows a text, answers a query and sends a key.
func recordShift(t *testing.T) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "shift.jsonl")
	panel := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0", "--record", file)
	host := dial(t, panel.line)
	for _, step := range [][2]string{{"Ready\x1bX", "Ready"}, {" to go", "Ready to go"}} {
		_, err := io.WriteString(host, step[0])
		must(t, err)
		panel.awaitRow(t, 0, step[1])
		panel.post(t, "keys", `{"key": "k13"}`)
	}
	panel.stop(os.Interrupt)
	return file
}

func TestARecordingPlaysPassesAndDrivesAPanel(t *testing.T) {
	file := recordShift(t)
	if got := succeeds(t, "replay", file, "--http", "off"); !strings.Contains(got, "│Ready to go ") {
		t.Errorf("it plays as\n%s", got)
	}
	succeeds(t, "replay", file, "--script", file+".panel")
	succeeds(t, "test", file+".panel")

	other := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0")
	sender := spawn(t, binary, "replay", file, "--line", other.line, "--wait-reply", "1m")
	sender.stdout.Contains(t, `"@E"`)
	other.awaitRow(t, 0, "Ready to go")
}

func TestBrowserControlsAReplay(t *testing.T) {
	useBrowser(t)
	player := spawn(t, binary, "replay", recordShift(t), "--paused", "--http", "127.0.0.1:0")
	p := openTab(t, player.printed(t, "page"))
	p.awaitText(".playback strong", "Recording, not live")
	for range 2 {
		p.click(`[data-action="step"]`)
		p.awaitText(screenText, "Ready")
		p.awaitText(".inspector", `"Ready"`)
		p.click(`[data-action="play"]`)
		p.awaitText(screenText, "Ready to go")
		p.awaitElement(`[data-action="step"]:disabled`)
		p.click(`[data-action="restart"]`)
		p.awaitElement(`[data-action="step"]:enabled`)
		await.Equal(t, "the screen", "", func() string { return strings.TrimSpace(p.text(screenText)) })
		await.That(t, "the traffic to be cleared", func() bool {
			return !strings.Contains(p.text(".inspector"), "Ready")
		})
	}
}
