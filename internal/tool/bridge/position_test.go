package bridge

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

// renumberKeys makes a QTP's keys 0 to 9 send their own digits (page 34).
func (m *testHost) renumberKeys() {
	for n := range 10 {
		m.send(fmt.Sprintf("\x1b7%c%d", n, n))
		time.Sleep(300 * time.Millisecond)
	}
}

func TestQTPKeysKeepTheirPlacesUnderNewCodes(t *testing.T) {
	for _, to := range []string{"qtp-c4", "qtp-f2", "qtp-c24 mode=master-slave"} {
		withBridge(t, to, "qtp-c2", to, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
			m.renumberKeys()
			m.send("\x1b7\x0c\xff") // disables key 12
			var got []string
			for n := range 14 {
				got = append(got, m.bytesAfter(func() { target.Press(fmt.Sprint(n)) }))
			}
			if want := "0 1 2 3 4 5 6 7 8 9 9 5  G"; strings.Join(got, " ") != want {
				t.Errorf("the host got %q, want %q", got, want)
			}
			if log := m.log.String(); log != "" {
				t.Error(log)
			}
		})
	}
}

func TestEveryPairWithOneKeypadMapsByPosition(t *testing.T) {
	setUps := []string{"qterm2 keypad=40", "qterm4 keypad=40", "qterm-p40 keypad=40"}
	for _, model := range catalog.Models() {
		setUps = append(setUps, model.Name)
	}
	for _, fromSetUp := range setUps {
		for _, toSetUp := range setUps {
			from, to := configOf(fromSetUp), configOf(toSetUp)
			want := from.Model().Family == to.Model().Family && len(from.Keys()) == len(to.Keys()) && len(to.Keys()) > 0
			if got := positionsOf(from, to).applies(); got != want {
				t.Errorf("%s on %s: by position is %v", fromSetUp, toSetUp, got)
			}
		}
	}
}

// withQDATA returns a QTERM-II's set-up with a file of these lines.
func withQDATA(t *testing.T, lines ...string) string {
	path := filepath.Join(t.TempDir(), "qdata")
	must(0, os.WriteFile(path, []byte("[version] 3.0\n"+strings.Join(lines, "\n")+"\n"), 0o600))
	return "qterm2 qdata=" + path
}

func TestQTERMKeysKeepTheirPlaces(t *testing.T) {
	from := withQDATA(t, "<k03> 'START'", "<sk03> 'STOP'", "<k02> 'A'", "<k50> ';'")
	for to, enter := range map[string]string{"qterm4": "k50", "qterm-p40": "k51"} {
		withBridge(t, to, from, to, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
			got := m.bytesAfter(func() { target.Press("k03", "shift", "k03", "k02", enter) })
			if want := "STARTSTOPA;"; got != want {
				t.Errorf("the host got %q, want %q", got, want)
			}
		})
	}
	noShift := withQDATA(t, "[shift key] off", "<k53> 'X'")
	withBridge(t, "no shift key", noShift, "qterm4", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := m.bytesAfter(func() { target.Press("shift", "k03", "k02") }); got != "B" {
			t.Errorf("the host got %q", got)
		}
	})
}

func TestKeysThatCannotBeToldApartMapByCode(t *testing.T) {
	from := withQDATA(t, "<k03> 'B'", "<k02> 'A'")
	for name, c := range map[string]struct{ line, want string }{
		"a string":     {"<k00> 'AB'", "AB"},
		"a byte twice": {"<k00> 'B'", "B"},
	} {
		to := withQDATA(t, c.line)
		withBridge(t, name, from, to, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
			if got := m.bytesAfter(func() { target.Press("k00") }); got != c.want {
				t.Errorf("the host got %q, want %q", got, c.want)
			}
			if notes := strings.Join(m.bridge.KeyNotes(), "\n"); !strings.Contains(notes, "not by position") {
				t.Error(notes)
			}
		})
	}
}

func TestAnUnknownCodeIsForwardedWithOneWarning(t *testing.T) {
	withBridge(t, "qtp", "qtp-c2", "qtp-c4", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send("\x1b7\x01+")
		must(target.Write([]byte("\x1b7\x00+")))
		time.Sleep(time.Second)
		got := m.bytesAfter(func() { target.Press("0") }) + m.bytesAfter(func() { target.Press("0") })
		if got != "++" || strings.Count(m.log.String(), "has other codes") != 1 {
			t.Errorf("the host got %q, and the log is %s", got, m.log.String())
		}
	})
}

func TestAChangedMapIsReportedOnce(t *testing.T) {
	for to, want := range map[string]string{"qtp-c4": "0 (A) = 0 (0)", "qterm2": "k33 (1) = 1 (1)"} {
		synctest.Test(t, func(t *testing.T) {
			told := make(chan struct{}, 100)
			o := Options{Cautions: NoCautions, KeysChanged: func() { told <- struct{}{} }}
			m := startWith(t, "qtp-c2", to, faceplatetest.New(t, to), o)
			for range 2 { // the second time changes nothing
				m.renumberKeys()
				time.Sleep(time.Minute)
			}
			if table := m.bridge.KeyTable(); len(told) != 1 || !slices.Contains(table, want) {
				t.Errorf("%s: told %d times, of %q", to, len(told), table)
			}
		})
	}
}

func TestEachKeyBeepsOnce(t *testing.T) {
	clicking := withQDATA(t, "[key click] on")
	clicks := map[string]bool{"qtp-c4": true, "qtp-c4 keyclick=off": false, clicking: true, "qterm4": false}
	for from := range clicks {
		for to := range clicks {
			withBridge(t, "", from, to, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
				want := 0
				if clicks[from] || clicks[to] {
					want = 1
				}
				if got := beepsOf(m, target, func() { target.Press(m.keyOf("5")) }); got != want {
					t.Errorf("%s on %s: %d beeps, want %d", from, to, got, want)
				}
			})
		}
	}
	withBridge(t, "shift", clicking, clicking, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := beepsOf(m, target, func() { target.Press("shift", "k03") }); got != 2 {
			t.Errorf("%d beeps for two keys", got)
		}
	})
	for _, from := range []string{"qtp-c4", "qtp-c4 keyclick=off"} {
		withBridge(t, "a host beep", from, "qtp-c4", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
			got := beepsOf(m, target, func() {
				must(0, m.bridge.clicks.during(func() error {
					defer m.send("\a")
					return m.bridge.o.From.Press("0")
				}))
			})
			if got != 1 {
				t.Errorf("%s: the host's beep sounded %d times", from, got)
			}
		})
	}
}

func beepsOf(m *testHost, target *faceplatetest.Panel, act func()) int {
	before := target.Snapshot().Beeps
	m.bytesAfter(act)
	return target.Snapshot().Beeps - before
}
