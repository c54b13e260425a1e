package mirror

import (
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

// converse gives a mirror lines of byte notation, 10 ms apart: > from the host, < from the panel.
func converse(t *testing.T, settings, lines string) (m *Mirror, warnings []string) {
	t.Helper()
	words := strings.Fields(settings)
	m, err := New(slog.New(slog.DiscardHandler), func(o panel.Options) (p *panel.Panel, err error) {
		if o.Config, err = catalog.Configure(words[0], "", words[1:]...); err != nil {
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
			m.show(arrival{fromHost: text[0] == '>', chunk: c})
		}
	}
	m.advance(time.Minute)
	return m, warnings
}

func TestAnswersAreCompared(t *testing.T) {
	for _, c := range []struct {
		name, panel, lines string
		agreed             int
		differs            string
	}{
		{"keys around an answer in pieces", "qterm2", `<"7"|>ESC "N"|<"8v3"|<".0" XOFF XON`, 1, ""},
		{"questions ahead of their answers", "qterm2", `>ESC "N" ESC "X" ESC "N"|<"v3.0@@v3.0"`, 3, ""},
		{"another version", "qterm2", `>ESC "N"|<"v2.1"|>ESC "X"|<"@@"`, 1, `to ESC "N" (query version) the real panel answered "v2.1", and Faceplate "v3.0"`},
		{"no answer", "qterm2", `>ESC "n"|>ESC "N"|<"v3.0"`, 1, "answered nothing"},
		{"one of two like answers", "qterm2", `>ESC "X" ESC "X"|<"BD@@"`, 1, `answered "BD", and Faceplate "@@"; this also depends on what was on the screen`},
		{"keys in master-slave mode", "qtp-c2 mode=master-slave", `>@0x80 ESC "V"|<"A"|>@0x80|<"1.3"|>@0x81|<"B"|>@0x80|<0xFF`, 1, ""},
		{"a deferred answer", "qtp-c2 mode=master-slave", `>@0x80 ESC "V"|<0xFF|>@0x80 ESC "3"|<"2.0"|>@0x80|<ACK`, 1, `ESC "V" (read version) the real panel answered "2.0"`},
		{"an entry for a poll", "qterm4 mode=multidrop", `>"01" ESC "q" CR|<"12" CR|>"02Hi" CR|<ACK CR|>"01Hi" CR|<ACK CR`, 1, ""},
		{"an operator who types", "qterm4 mode=block", `>"Hi" CR|<NAK CR`, 0, "its operator is typing"},
		{"a restart", "apt1000g interface=rs485", `>ESC "S"|<0xEE "A"|>ESC "S"|>ESC "K"|<0xAA`, 1, ""},
	} {
		m, warnings := converse(t, c.panel, c.lines)
		if agreed := m.judge.agreed; agreed != c.agreed || len(warnings) != min(len(c.differs), 1) || !strings.Contains(strings.Join(warnings, ""), c.differs) {
			t.Errorf("%s: %d agreed, with %q", c.name, agreed, warnings)
		}
	}
}

func TestTheMirrorFollowsAnAPT(t *testing.T) {
	m, warnings := converse(t, "apt1000g echo=on", `>"Old"|<0xEE|>"Code "|<"42"`)
	if row := m.Panel.Snapshot().Rows[0]; strings.TrimSpace(row) != "Code 42" || len(warnings) > 0 {
		t.Errorf("it shows %q, with %q", row, warnings)
	}
}
