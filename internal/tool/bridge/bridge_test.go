package bridge

import (
	"context"
	"io"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// configOf takes a set-up such as "qterm4 mode=block".
func configOf(setUp string) device.Config {
	words := strings.Fields(setUp)
	return must(catalog.Configure(words[0], "", words[1:]...))
}

// machine is the host of the emulated panel.
type machine struct {
	await.Buffer
	bridge *Bridge
	log    await.Buffer
	away   atomic.Bool
	stop   func()
}

func (*machine) Configure(wire.Port) error { return nil }
func (*machine) SetRTS(bool)               {}
func (m *machine) Status() line.Status     { return line.Status{Connected: !m.away.Load()} }

func (m *machine) Write(p []byte) (int, error) {
	if m.away.Load() {
		return 0, line.ErrNoPeer
	}
	return m.Buffer.Write(p)
}

// ask returns what the host hears in the second after act.
func (m *machine) ask(act func()) string {
	before := len(m.String())
	act()
	time.Sleep(time.Second)
	return m.String()[before:]
}

func (m *machine) send(text string) { m.bridge.o.From.Receive(wire.Chunk{Data: []byte(text)}) }

func start(t *testing.T, from, to string, stream io.ReadWriter, keys KeyMap) *machine {
	return startWith(t, from, to, stream, Options{Keys: keys, Cautions: NoCautions})
}

func startWith(t *testing.T, from, to string, stream io.ReadWriter, o Options) *machine {
	p, m := must(panel.New(panel.Options{Config: configOf(from)})), &machine{}
	o.From, o.To, o.Redraw, o.Log = p, configOf(to), 5*time.Second, slog.New(slog.NewTextHandler(&m.log, nil))
	m.bridge = New(o)
	p.Attach(m)
	bus, words := host.NewBusOn(stream, m.bridge.BusOptions(host.Options{})), strings.Fields(to)
	driver := must(bus.Open(t.Context(), words[0], words[1:]...))
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan struct{})
	go func() { defer close(done); m.bridge.Run(ctx, driver) }()
	m.stop = func() { cancel(); <-done }
	t.Cleanup(func() { m.stop(); _ = bus.Close(); p.Close() })
	time.Sleep(4 * time.Second)
	return m
}

func bridged(t *testing.T, name, from, to string, test func(*testing.T, *machine, *faceplatetest.Panel)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			words := append(strings.Fields(to), "timing=real")
			glass := faceplatetest.New(t, words[0], words[1:]...)
			test(t, start(t, from, to, glass, KeyMap{}), glass)
			glass.NoWarnings()
		})
	})
}

func TestEveryPairOfFamilies(t *testing.T) {
	enter := map[string]string{"kube": "", "qterm2": "k50", "qtp-c4": "22", "apt1000g": "enter"}
	for from := range enter {
		for to, key := range enter {
			bridged(t, from+" on "+to, from, to, func(t *testing.T, m *machine, glass *faceplatetest.Panel) {
				m.send("Ready")
				glass.WaitForRow(0, "Ready")
				if key == "" {
					return
				}
				want := "\r"
				if from == "kube" {
					want = ""
				}
				if got := m.ask(func() { glass.Press(key) }); got != want {
					t.Errorf("the host got %q, want %q", got, want)
				}
			})
		}
	}
}

func TestWhatCrosses(t *testing.T) {
	bridged(t, "a fold", "qtp-c24", "qterm2", func(_ *testing.T, m *machine, glass *faceplatetest.Panel) {
		m.send(strings.Repeat("-", 20) + "right")
		glass.WaitForRow(1, "right")
	})
	bridged(t, "a window", "qtp-c4", "kube", func(_ *testing.T, m *machine, glass *faceplatetest.Panel) {
		m.send(strings.Repeat("-", 60) + "last")
		glass.WaitForRow(1, "last")
	})
	bridged(t, "a restart", "kube", "qtp-c4", func(_ *testing.T, m *machine, glass *faceplatetest.Panel) {
		m.ask(func() { m.send("Ready") })
		time.Sleep(time.Second)
		glass.PowerCycle()
		time.Sleep(6 * time.Second)
		glass.WaitForRow(0, "Ready")
	})
	for _, from := range []string{"qtp-c4 rom=a00", "qterm2"} {
		for _, to := range []string{"qtp-c4", "qtp-f4", "qterm4"} {
			bridged(t, "symbols", from, to, func(_ *testing.T, m *machine, glass *faceplatetest.Panel) {
				m.send("5\xdf 7\xe4m")
				glass.WaitForRow(0, "5° 7μm")
			})
		}
	}
	bridged(t, "beeps", "qtp-c4", "qterm2", func(t *testing.T, m *machine, glass *faceplatetest.Panel) {
		before := glass.Snapshot().Beeps
		m.ask(func() { m.send("\a") })
		if got := glass.Snapshot().Beeps - before; got != 1 {
			t.Errorf("%d beeps", got)
		}
	})
	bridged(t, "F1", "qtp-c4", "apt1000g", func(t *testing.T, m *machine, glass *faceplatetest.Panel) {
		if got := m.ask(func() { glass.Press("F1") }); got != "A" {
			t.Errorf("the host got %q", got)
		}
	})
	bridged(t, "shift", "qterm2", "qterm2", func(t *testing.T, m *machine, glass *faceplatetest.Panel) {
		for _, key := range configOf("qterm2").Keys() {
			if len(key.Shifted) == 1 && len(key.Legend) == 1 {
				if got := m.ask(func() { glass.Press("shift", key.Name, key.Name) }); got != key.Shifted+key.Legend {
					t.Errorf("key %s: the host got %q", key.Name, got)
				}
				return
			}
		}
		t.Error("no key has a shifted legend")
	})
	bridged(t, "no key in an outage", "apt1000g", "qtp-c4", func(t *testing.T, m *machine, glass *faceplatetest.Panel) {
		if got := m.ask(func() { m.bridge.lineChanged("back"); glass.Press("22") }); got != "" {
			t.Errorf("the host got %q", got)
		}
		if got := m.ask(func() { glass.Press("22") }); got != "\r" {
			t.Errorf("afterward the host got %q", got)
		}
	})
}

func TestGlyphsAreReusedAndLEDsCross(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		show := func(from, to string) (*faceplatetest.Panel, func(device.Snapshot)) {
			glass, p := faceplatetest.New(t, to, "timing=real"), must(panel.New(panel.Options{Config: configOf(from)}))
			bus := host.NewBusOn(glass, host.Options{})
			t.Cleanup(func() { _ = bus.Close(); p.Close() })
			m := newMirror(must(bus.Open(t.Context(), to)), Options{From: p, To: configOf(to)})
			return glass, func(s device.Snapshot) {
				must(0, m.show(context.Background(), s, notice{}))
				time.Sleep(time.Second)
			}
		}
		glass, draw := show("kube", "qtp-c4")
		for i := range byte(20) {
			dots := lcd.Glyph{i, 21, 3}
			draw(device.Snapshot{Rows: []string{"▒€|"}, Cursor: lcd.Cursor{Style: lcd.CursorNone}, Cells: []device.Cell{{User: true, Dots: dots}}})
			if s := glass.Snapshot(); len(s.Cells) != 1 || s.Cells[0].Dots != dots || []rune(s.Rows[0])[2] != '|' {
				t.Fatalf("glyph %d: %v %v", i, s, s.Cells)
			}
		}
		glass, draw = show("qterm2", "qterm4")
		draw(device.Snapshot{Indicators: map[string]string{"led2": "blink", "dig1": "on"}})
		glass.WaitForIndicator("led2", "blink")
		glass.WaitForIndicator("dig1", "on")
	})
}

func TestQueriesAreAnsweredWhileTheOtherSideIsStalled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe() // nobody reads it
		defer far.Close()
		m := start(t, "qtp-c4", "kube", near, KeyMap{})
		for range 100 {
			before := len(m.String())
			m.send("text\x1b3")
			if got := m.String()[before:]; got != "\x06" {
				t.Fatalf("the host got %q, want ACK", got)
			}
		}
	})
}

func readKeyMap(t *testing.T, text, from, to string) (KeyMap, error) {
	path := filepath.Join(t.TempDir(), "keys")
	must(0, os.WriteFile(path, []byte(text), 0o600))
	return ReadKeyMap(path, configOf(from), configOf(to))
}

func TestKeyMapOverrides(t *testing.T) {
	keys := must(readKeyMap(t, "\uFEFF8 = ALT + f1\r\n0x41 = + # more\r\n22 = None\r\n", "apt1000g", "qtp-c4"))
	synctest.Test(t, func(t *testing.T) {
		glass := faceplatetest.New(t, "qtp-c4", "timing=real")
		m := start(t, "apt1000g", "qtp-c4", glass, keys)
		for key, want := range map[string]string{"8": "\xC1", "0": "+", "22": "", "6": "B"} {
			if got := m.ask(func() { glass.Press(key) }); got != want {
				t.Errorf("key %s: the host got %q, want %q", key, got, want)
			}
		}
	})
}

func TestKeyMapListsEveryFault(t *testing.T) {
	_, err := readKeyMap(t, "1 = F9\n0x100 = F1\nshift+1 = F1\n2 = alt\n3 = up\n3 = up\nword\n", "apt1000g", "qtp-c4")
	for _, want := range []string{"keys:1: ", "keys:2: ", "keys:3: ", "keys:4: ", "keys:6: 3 is already mapped", "keys:7: "} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q is not in: %v", want, err)
		}
	}
}
