package vt100_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/vt100"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

type panel struct {
	*device.Device
	sent     string
	warnings []device.Warning
}

// start returns a live panel whose key F1 sends G as it goes down, and S as it comes up.
func start(t testing.TB, settings ...string) *panel {
	t.Helper()
	c, err := vt100.Models()[0].Configure("", settings...)
	must(t, err)
	p := &panel{}
	p.Device, err = device.New(c.Live(), device.Wiring{
		Memory: device.Memory{EEPROM: map[string]string{"key-f1": "G", "release-f1": "S"}},
		Send:   func(data []byte) { p.sent += string(data) },
		Warn:   func(w device.Warning) { p.warnings = append(p.warnings, w) },
	})
	must(t, err)
	return p
}

func (p *panel) send(text string) { p.Receive(wire.Chunk{Data: []byte(text)}) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAttributes(t *testing.T) {
	signs := map[[2]bool]byte{{true}: 'r', {false, true}: 'b', {true, true}: 'B'} // by reverse and blink
	for input, want := range map[string]string{
		"a\x1b[7mb\x1b[5mc\x1b[27md\x1b[me":           ".rBb.",
		"\x1b[1;4ma\x1b[0;5;7mb\x1b[25mc":             ".Br..",
		"\x1b[7m\x1b7\x1b[mab\x1b8c":                  "r....",
		"\x1b[5;7mabc\b\x1b[K":                        "BB...",
		"a\x1b[7mb\x1b[?5h":                           "r.rrr",
		"a\x1b[7mb\x1b[?5h\x1b[?5l":                   ".r...",
		"\x1b[5mab\r\x1b[m\x1b[@":                     ".bb..",
		"\x1b[5;7m\x1bca":                             ".....",
		"\x1b)0\x0e\x1b[5mq\x0fq\x1b[?2l\x1bFq\x1bGq": "bbbb.",
	} {
		p := start(t)
		p.send(input)
		got := []byte(".....")
		for _, c := range p.Snapshot().Cells {
			if c.Row == 0 && c.Col < len(got) {
				got[c.Col] = signs[[2]bool{c.Reverse, c.Blink}]
			}
			if c.Mark != "" {
				t.Errorf("%q sets the mark %q", input, c.Mark)
			}
		}
		if string(got) != want {
			t.Errorf("%q gives %s, want %s", input, got, want)
		}
	}
}

func TestTheFontHasAllLineDrawing(t *testing.T) {
	p := start(t, "size=1x40")
	p.send("\x1b(0_`abcdefghijklmnopqrstuvwxyz{|}~")
	for _, r := range p.Snapshot().Rows[0] {
		if _, ok := lcd.GlyphOf(r); !ok {
			t.Errorf("%#U is not drawn", r)
		}
	}
}

func TestSettingsAsPeopleTypeThem(t *testing.T) {
	for given, want := range map[string]string{
		"size=2X16": "2x16", "size=08 × 40": "8x40", "size=24x80": "24x80",
		"size=20x4": "write 4x20", "size=25x80": "from 1x8 to 24x80", "size=4": "is not ROWSxCOLS",
		"keypad=up,down/_,Enter":        "up down / _ Enter",
		"keypad=F1  F2\r\n\r\n\tup\n":   "F1 F2 / up",
		"keypad=a / A":                  "the key A stands twice",
		"keypad=1 / jog+":               `"jog+" in row 2 is no name`,
		"keypad=_ /":                    "it has no key",
		"keypad=" + rep("_ ", 16) + "a": "row 1 is beyond the limit",
		"keypad=" + rep("_/", 12) + "a": "row 13 is beyond the limit",
		"answerback=" + rep("x", 21):    "up to 20",
	} {
		name, _, _ := strings.Cut(given, "=")
		c, err := vt100.Models()[0].Configure("", given)
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && string(c.Get(name)) != want {
			t.Errorf("%q: got %v and the error %v, want %q", given, c.Assignments(), err, want)
		}
	}
}

func rep(s string, n int) string { return strings.Repeat(s, n) }

func FuzzKeypad(f *testing.F) {
	f.Add("F1, F2 / _ up\nkp7")
	f.Fuzz(func(t *testing.T, text string) {
		m := vt100.Models()[0]
		c, err := m.Configure("", "keypad="+text)
		if err != nil {
			return
		}
		again, err := m.Configure("", c.Assignments()...)
		if err != nil || len(c.Keys()) == 0 || !slices.Equal(c.Keys(), again.Keys()) {
			t.Errorf("%q is not read back: %v", c.Get("keypad"), err)
		}
	})
}

func TestAReleaseAlwaysFollowsItsPress(t *testing.T) {
	const xon, xoff = string(wire.XON), string(wire.XOFF)
	down := func(p *panel) { must(t, p.SetKey("F1", true)) }
	up := func(p *panel) { must(t, p.SetKey("F1", false)) }
	for name, c := range map[string]struct {
		act  func(*panel)
		want string
	}{
		"power fails":            {func(p *panel) { down(p); p.PowerOff(); up(p) }, "GS"},
		"the host resets":        {func(p *panel) { down(p); p.send("\x1bc"); up(p) }, "GS"},
		"a stop after XOFF":      {func(p *panel) { down(p); p.send(xoff); up(p); p.SendReleases() }, "GS"},
		"a stop, then a release": {func(p *panel) { down(p); p.SendReleases(); up(p) }, "GS"},
		"a press never sent":     {func(p *panel) { p.send(xoff); down(p); p.SendReleases(); p.send(xon); up(p) }, ""},
		"a full queue": {func(p *panel) {
			down(p)
			p.send(xoff + rep("\x1b[5n", 70))
			up(p)
			p.send(xon)
		}, "G" + rep("\x1b[0n", 64) + "S"},
	} {
		p := start(t)
		c.act(p)
		if p.sent != c.want {
			t.Errorf("%s: sent %q, want %q", name, p.sent, c.want)
		}
	}
}

func screenUpdates() (data []byte) {
	for i := range 1000 {
		data = fmt.Appendf(data, "\x1b[%d;%dH\x1b[7mOil\x1b[m %d C\x1b[K\x1b[A\r\n", 1+i%4, 1+i%9, i)
	}
	return data
}

func TestTextAndCursorMovesDoNotAllocate(t *testing.T) {
	p, chunk := start(t), wire.Chunk{Data: screenUpdates()}
	if n := testing.AllocsPerRun(5, func() { p.Receive(chunk) }); n > 0 || len(p.warnings) > 0 {
		t.Errorf("%v allocations, and the warnings %v", n, p.warnings)
	}
}

func BenchmarkScreenUpdates(b *testing.B) {
	p, chunk := start(b), wire.Chunk{Data: screenUpdates()}
	b.SetBytes(int64(len(chunk.Data)))
	for b.Loop() {
		p.Receive(chunk)
	}
}
