package tui

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/testkit/resizable"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/lcd"
)

func init() { catalog.Register(resizable.Model) }

// A screen of up to 4 by 40 fits 80 by 24, and a larger one needs only its further rows and columns.
func TestEveryModelFitsTheTerminal(t *testing.T) {
	specs := []string{"qterm2 keypad=40", "qterm-p40 keypad=40", "resizable rows=24 cols=80"}
	for _, m := range catalog.Models() {
		specs = append(specs, m.Name)
	}
	for _, spec := range specs {
		r := newRig(t, spec, view.Options{})
		r.Addresses = []string{"line: /dev/pts/10", "http: http://127.0.0.1:8080/api/v1/panels/qterm-p40"}
		rows, cols := r.snapshot.Size()
		r.Update(tea.WindowSizeMsg{Width: 80 + max(0, cols-40), Height: 24 + max(0, rows-4)})
		r.receive("Ready")
		first, last := sanitize(r.snapshot.Rows[0]), sanitize(r.snapshot.Rows[rows-1])
		if r.snapshot.Points { // each digit has a second column for its point
			r.receive("\r12.50")
			first, last = "        1 2.5 0 ", "        1 2.5 0 "
		}
		r.shows("│"+first+"│", "│"+last+"│", r.Addresses[1], "^C quit")
		if len(r.targets) != len(r.keypad.Keys) || r.history.page < 5 {
			t.Errorf("%s has %d of %d keys, and a page of %d lines:\n%s",
				spec, len(r.targets), len(r.keypad.Keys), r.history.page, r.text())
		}
		for _, key := range r.keypad.Keys {
			r.shows(key.Legend)
		}
	}
}

func TestTheScreenHasThePanelsOwnSize(t *testing.T) {
	r := newRig(t, "resizable rows=1 cols=8", view.Options{})
	r.receive("Ready")
	r.shows("┌────────┐", "│Ready   │")
	if rows := strings.Count(r.text(), "\n│"); rows != 1 {
		t.Errorf("the frame has %d rows:\n%s", rows, r.text())
	}
}

func TestNothingEscapesOrOverflows(t *testing.T) {
	const nasty = "\x1b]0;x\a\x1b[2J\u009b\x9b\r\u202e日本e\u0301"
	styles := regexp.MustCompile(`\x1b\[[0-9;]*m`)
	rapid.Check(t, func(rt *rapid.T) {
		name := rapid.SampledFrom(catalog.Models()).Draw(rt, "model").Name
		legends := view.Legends{"k00": {Plain: nasty}, "0": {Plain: "日", Shifted: nasty}}
		r := newRig(t, name, view.Options{Legends: legends})
		r.Addresses, r.Remark = []string{nasty}, func() string { return nasty }
		r.Commands = []Command{{Key: nasty, Help: nasty}}
		fmt.Fprintln(r.Log, nasty)
		r.receive(string(rapid.SliceOf(rapid.Byte()).Draw(rt, "bytes")) + nasty)
		size := tea.WindowSizeMsg{
			Width: rapid.IntRange(1, 160).Draw(rt, "width"), Height: rapid.IntRange(1, 60).Draw(rt, "height"),
		}
		r.Update(size)
		keys := rapid.SampledFrom(
			strings.Fields("ctrl+g ctrl+k ctrl+d ctrl+o ctrl+w up left space enter pgup pgdown 0"))
		r.keys(strings.Join(rapid.SliceOfN(keys, 0, 5).Draw(rt, "keys"), " "))
		lines := strings.Split(styles.ReplaceAllString(r.View().Content, ""), "\n")
		if len(lines) != size.Height {
			rt.Fatalf("%d lines", len(lines))
		}
		for _, line := range lines {
			acts := strings.ContainsFunc(line, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Cf) })
			if acts || ansi.StringWidth(line) > size.Width {
				rt.Fatalf("line %q", line)
			}
		}
	})
}

func TestEveryCharacterKeepsItsCell(t *testing.T) {
	r := newRig(t, "qterm-p40", view.Options{})
	for _, char := range lcd.Runes() {
		r.snapshot.Rows[0] = "a" + string(char) + "b"
		if row := r.drawRow(0, 1); ansi.StringWidth(row) != 3 || ansi.StringWidthWc(row) != 3 {
			t.Errorf("%U is drawn as %q", char, row)
		}
	}
}

func TestScreen(t *testing.T) {
	r := newRig(t, "kube", view.Options{})
	r.receive("\f\x1fC\x01ab\x1fr\x01cd")
	v := r.View()
	if !regexp.MustCompile(`\[7[0-9;]*mcd`).MatchString(v.Content) ||
		v.Cursor == nil || v.Cursor.X != 5 || v.Cursor.Y != 2 {
		t.Errorf("cursor %v in %q", v.Cursor, v.Content)
	}

	r.snapshot.SetBlinking(string(device.Display), 1000)
	r.now = func() time.Time { return time.UnixMilli(499) }
	r.shows("│abcd", "blinking")
	r.now = func() time.Time { return time.UnixMilli(500) }
	r.hides("│abcd")

	r.now = func() time.Time { return time.UnixMilli(0) }
	r.snapshot.Rows[1], r.snapshot.Cells = "125円", []device.Cell{{Row: 1, Col: 1, Mark: "."}}
	r.status.Stale = true
	r.shows("│1 2.5 円", "NOT LIVE")
	r.keys("ctrl+o")
	r.shows("power off")
}

func TestACharacterBlinks(t *testing.T) {
	r := newRig(t, "vt100", view.Options{})
	r.receive("ab\x1b[5mcd\x1b[me")
	if content := r.View().Content; !regexp.MustCompile(`\[5;[0-9;]*mcd\x1b`).MatchString(content) {
		t.Errorf("got %q", content)
	}
}

func TestAShortBeepIsSeen(t *testing.T) {
	r := newRig(t, "qterm2", view.Options{})
	r.now = func() time.Time { return time.Time{} }
	r.shows("○ buzzer")
	r.receive("\a")
	r.snapshot.Indicators[string(device.Buzzer)] = device.Off
	r.shows("♪ BUZZER")
	r.now = time.Now
	r.shows("○ buzzer")
}

func TestTraffic(t *testing.T) {
	r := newRig(t, "kube", view.Options{})
	r.receive("\x1b\x01")
	console.NewLog(r.Log).Warn(device.Warning{Text: "a copy"}.String())
	console.NewLog(r.Log).Warn("the line is gone")
	r.Update(wakeMsg{})
	r.shows("          ! ", "! warnings 1", "the line is gone")
	r.hides("a copy")
	for i := range 40 {
		r.receive(fmt.Sprintf("\fn%d", i))
	}
	r.keys("ctrl+p")
	r.receive("\flate")
	r.shows("PAUSED", `> "n39"`, "│late")
	r.hides(`"late"`)
	r.keys(strings.Repeat("pgup ", 10))
	r.shows(`"n0"`)
	r.keys("ctrl+p")
	r.shows(`"late"`)
	r.keys("ctrl+w")
	r.shows("ESC SOH")
	r.hides(`"late"`)
	r.keys("ctrl+x")
	r.hides("ESC SOH")
}

func TestLogIsBounded(t *testing.T) {
	log := NewLog()
	for i := range 2 * logLines {
		fmt.Fprintln(log, i)
	}
	fmt.Fprint(log, "in two ")
	fmt.Fprint(log, "parts\r\n", strings.Repeat("x", 2*logLineLength), "\n")
	lines := log.take()
	if len(lines) != logLines || lines[logLines-2] != "in two parts" || len(lines[logLines-1]) != logLineLength {
		t.Errorf("%d lines, ending in %q", len(lines), last(lines, 2))
	}
}
