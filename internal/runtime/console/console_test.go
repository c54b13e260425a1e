package console

import (
	"io"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
)

func TestStalledReaderCostsLinesNotTime(t *testing.T) {
	reader, writer := io.Pipe()
	defer reader.Close()
	c := New(writer, writer)
	defer c.Close()
	for range 2 * queueLength {
		c.Printf("line\n")
	}
	var out await.Buffer
	go out.Copy(reader)
	out.Contains(t, "lines of output were dropped")
}

func TestLogLineStaysOneLineOfText(t *testing.T) {
	var out strings.Builder
	NewLog(&out).With("panel", "till").Warn("a\x1b[2J\nb")
	if want := ` till: warning: a\x1b[2J\nb` + "\n"; !strings.HasSuffix(out.String(), want) {
		t.Errorf("logged %q, want it to end in %q", &out, want)
	}
}
