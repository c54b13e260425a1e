package tap

import (
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// converse gives a mirror lines of byte notation, 10 ms apart: > from the host, < from the panel.
func converse(t *testing.T, settings, lines string) (m *Mirror, warnings []string) {
	t.Helper()
	words := strings.Fields(settings)
	m, err := New(slog.New(slog.DiscardHandler), func(o panel.Options) (p *panel.Panel, err error) {
		o.Config, err = catalog.Configure(words[0], "", words[1:]...)
		if err != nil {
			return nil, err
		}
		return panel.New(o)
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Panel.Close)
	m.comparing = true
	m.Panel.Observe(func(e panel.Event) {
		if e.Kind == panel.Warned {
			warnings = append(warnings, e.Warning.Text)
		}
	})
	for i, text := range strings.Split(lines, "|") {
		chunks, err := wire.ParseNotation(text[1:])
		if err != nil {
			t.Fatal(err)
		}
		m.advance(time.Duration(i) * 10 * time.Millisecond)
		for _, c := range chunks {
			m.show(arrival{at: m.Panel.Now(), fromHost: text[0] == '>', chunk: c})
		}
	}
	m.advance(time.Minute)
	return m, warnings
}

func TestTheMirrorFollowsAnAPT(t *testing.T) {
	m, warnings := converse(t, "apt1000g echo=on", `>"Old"|<0xEE|>"Code "|<"42"`)
	if row := m.Panel.Snapshot().Rows[0]; strings.TrimSpace(row) != "Code 42" || len(warnings) > 0 {
		t.Errorf("it shows %q, with %q", row, warnings)
	}
}

func TestADifferenceIsAWarningAndOnlyTheRealAnswerCounts(t *testing.T) {
	m, warnings := converse(t, "qtp-c2", `>ESC "V"|<"A2.0"`)
	sent := m.Panel.Status().Sent
	if len(warnings) != 1 || !strings.Contains(warnings[0], `answered "2.0"`) || sent != int64(len("A2.0")) {
		t.Errorf("%d bytes count as sent, with %q", sent, warnings)
	}
}

func TestTheMirrorUnescapesACopyOfEachRead(t *testing.T) {
	m, _ := converse(t, "qtp-c2 mode=master-slave", `>`)
	m.escaped = true
	buffer := []byte("\xff\x00\x80Pump")
	m.queue(true, wire.Chunk{Data: buffer})
	clear(buffer) // a line reuses its buffer
	m.running.Go(m.run)
	m.Stop()
	if row := m.Panel.Snapshot().Rows[0]; strings.TrimSpace(row) != "Pump" {
		t.Errorf("it shows %q", row)
	}
}
