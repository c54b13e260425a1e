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

func TestARecordingSurvivesSIGKILL(t *testing.T) {
	file := filepath.Join(t.TempDir(), "rec.jsonl")
	panel := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0", "--record", file)
	_, err := io.WriteString(dial(t, panel.line), "Last words")
	must(t, err)
	await.That(t, "the bytes in the file", func() bool {
		data, _ := os.ReadFile(file)
		return strings.Contains(string(data), "words")
	})
	panel.stop(os.Kill)
	if got := succeeds(t, "render", "qterm2", file); !strings.HasPrefix(got, "Last words ") {
		t.Errorf("it renders as %q", got)
	}
}

func TestAFullDiskStopsOnlyTheRecording(t *testing.T) {
	panel := run(t, "qterm2", "--line", "tcp-listen://127.0.0.1:0", "--record", "/dev/full")
	panel.stderr.Contains(t, "the recording has stopped")
	_, err := io.WriteString(dial(t, panel.line), "Still here")
	must(t, err)
	panel.awaitRow(t, 0, "Still here")
}
