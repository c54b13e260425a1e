//go:build e2e

package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

// Most of this guide's commands print nothing, so the test looks at the panels.
func TestGuideDriveAPanel(t *testing.T) {
	g := newGuide(t, "docs/guides/drive-a-panel.md")
	must(t, os.Symlink(g.clone, g.home+"/faceplate"))
	qtp := g.plugIn("/dev/ttyUSB0", "qtp-c2", "--state", "none")
	qterm := g.plugIn("/dev/ttyUSB1", "qterm2", "--state", "none")

	g.after("'Running'", func() { qtp.awaitRows(t, "Pump 1", "Running") })
	g.during("date +%T", func(*terminal) {
		clock := regexp.MustCompile(`^\d\d:\d\d:\d\d`)
		if !await.Poll(func() bool { return clock.MatchString(qtp.snapshot(t).Rows[0]) }) {
			t.Fatal("the panel shows no clock")
		}
	})
	g.after(`"Hello"`, func() { qtp.awaitRow(t, 0, "Hello") })
	g.after(`"D" 3 1`, func() { qtp.awaitRow(t, 0, "Tür offen") })
	g.during("cat /tmp/qterm", func(*terminal) {
		if !await.Poll(func() bool { return strings.Contains(g.terminals["panel"].output(), "/tmp/qterm connected") }) {
			t.Fatal("cat does not connect")
		}
		trial := running{api: g.actual("http://127.0.0.1:8080/api/v1/panels/qterm2")}
		trial.post(t, "keys", `{"key": "k00"}`)
	})
	g.after("'Press START'", func() { qterm.awaitRow(t, 0, "Press START") })
	g.during("./pump", func(*terminal) {
		qtp.awaitRow(t, 0, "Press a key")
		qtp.post(t, "keys", `{"key": "A"}`)
		qtp.awaitRow(t, 1, "You pressed A")
		qtp.post(t, "keys", `{"key": "Esc"}`)
		qtp.awaitRow(t, 0, "Goodbye")
	})
	g.follow()
}
