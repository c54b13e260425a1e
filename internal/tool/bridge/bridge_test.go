package bridge

import (
	"context"
	"io"
	"log/slog"
	"net"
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

// testHost is the host of the emulated panel.
type testHost struct {
	await.Buffer
	bridge       *Bridge
	log          await.Buffer
	disconnected atomic.Bool
	stop         func()
}

func (*testHost) Configure(wire.Port) error { return nil }
func (*testHost) SetRTS(bool)               {}
func (m *testHost) Status() line.Status     { return line.Status{Connected: !m.disconnected.Load()} }

func (m *testHost) Write(p []byte) (int, error) {
	if m.disconnected.Load() {
		return 0, line.ErrNoPeer
	}
	return m.Buffer.Write(p)
}

// bytesAfter returns what the host receives in the second after act.
func (m *testHost) bytesAfter(act func()) string {
	before := len(m.String())
	act()
	time.Sleep(time.Second)
	return m.String()[before:]
}

func (m *testHost) send(text string) { m.bridge.o.From.Receive(wire.Chunk{Data: []byte(text)}) }

func start(t *testing.T, from, to string, stream io.ReadWriter, keys KeyMap) *testHost {
	return startWith(t, from, to, stream, Options{Keys: keys, Cautions: NoCautions})
}

func startWith(t *testing.T, from, to string, stream io.ReadWriter, o Options) *testHost {
	p, m := must(panel.New(panel.Options{Config: configOf(from)})), &testHost{}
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

func withBridge(t *testing.T, name, from, to string, test func(*testing.T, *testHost, *faceplatetest.Panel)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			words := append(strings.Fields(to), "timing=real")
			target := faceplatetest.New(t, words[0], words[1:]...)
			test(t, start(t, from, to, target, KeyMap{}), target)
			target.NoWarnings()
		})
	})
}

func TestEveryPairOfFamilies(t *testing.T) {
	enter := map[string]string{"kube": "", "qterm2": "k50", "qtp-c4": "22", "apt1000g": "enter"}
	for from := range enter {
		for to, key := range enter {
			withBridge(t, from+" on "+to, from, to, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
				m.send("Ready")
				target.WaitForRow(0, "Ready")
				if key == "" {
					return
				}
				want := "\r"
				if from == "kube" {
					want = ""
				}
				if got := m.bytesAfter(func() { target.Press(key) }); got != want {
					t.Errorf("the host got %q, want %q", got, want)
				}
			})
		}
	}
}

func TestEachKeyThatIsNotMappedIsNamedOnce(t *testing.T) {
	for _, to := range []string{"cfa635", "vt100"} { // all their arrow keys begin with the same byte
		withBridge(t, to, "qterm2", to, func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
			for _, key := range []string{"up", "down", "up"} {
				m.bytesAfter(func() { target.Press(key) })
			}
			for _, want := range []string{"the key up (↑) is not mapped", "the key down (↓) is not mapped"} {
				if log := m.log.String(); strings.Count(log, want) != 1 {
					t.Errorf("want %q once in %s", want, log)
				}
			}
		})
	}
}

func TestWhatIsForwarded(t *testing.T) {
	withBridge(t, "a fold", "qtp-c24", "qterm2", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send(strings.Repeat("-", 20) + "right")
		target.WaitForRow(1, "right")
	})
	withBridge(t, "a window", "qtp-c4", "kube", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send(strings.Repeat("-", 60) + "last")
		target.WaitForRow(1, "last")
	})
	withBridge(t, "a restart", "kube", "qtp-c4", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.bytesAfter(func() { m.send("Ready") })
		time.Sleep(time.Second)
		target.PowerCycle()
		time.Sleep(6 * time.Second)
		target.WaitForRow(0, "Ready")
	})
	for _, from := range []string{"qtp-c4 rom=a00", "qterm2"} {
		for _, to := range []string{"qtp-c4", "qtp-f4", "qterm4"} {
			withBridge(t, "symbols", from, to, func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
				m.send("5\xdf 7\xe4m")
				target.WaitForRow(0, "5° 7μm")
			})
		}
	}
	withBridge(t, "beeps", "qtp-c4", "qterm2", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		before := target.Snapshot().Beeps
		m.bytesAfter(func() { m.send("\a") })
		if got := target.Snapshot().Beeps - before; got != 1 {
			t.Errorf("%d beeps", got)
		}
	})
	withBridge(t, "F1", "qtp-c4", "apt1000g", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := m.bytesAfter(func() { target.Press("F1") }); got != "A" {
			t.Errorf("the host got %q", got)
		}
	})
	withBridge(t, "shift", "qterm2", "qterm2", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		for _, key := range configOf("qterm2").Keys() {
			if len(key.Shifted) == 1 && len(key.Legend) == 1 {
				got := m.bytesAfter(func() { target.Press("shift", key.Name, key.Name) })
				if got != key.Shifted+key.Legend {
					t.Errorf("key %s: the host got %q", key.Name, got)
				}
				return
			}
		}
		t.Error("no key has a shifted legend")
	})
	withBridge(t, "an outage", "apt1000g", "qtp-c4", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
		if got := m.bytesAfter(func() { m.bridge.lineChanged("back"); target.Press("22") }); got != "" {
			t.Errorf("the host got %q", got)
		}
		if got := m.bytesAfter(func() { target.Press("22") }); got != "\r" {
			t.Errorf("afterward the host got %q", got)
		}
	})
}

func TestGlyphsAreReusedAndLEDsAreSet(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		show := func(from, to string) (*faceplatetest.Panel, func(device.Snapshot)) {
			target, p := faceplatetest.New(t, to, "timing=real"), must(panel.New(panel.Options{Config: configOf(from)}))
			bus := host.NewBusOn(target, host.Options{})
			t.Cleanup(func() { _ = bus.Close(); p.Close() })
			m := newRenderer(must(bus.Open(t.Context(), to)), Options{From: p, To: configOf(to)})
			return target, func(s device.Snapshot) {
				must(0, m.show(context.Background(), s, notice{}))
				time.Sleep(time.Second)
			}
		}
		target, draw := show("kube", "qtp-c4")
		for i := range byte(20) {
			dots := lcd.Glyph{i, 21, 3}
			cells := []device.Cell{{User: true, Dots: dots}}
			draw(device.Snapshot{Rows: []string{"▒€|"}, Cursor: lcd.Cursor{Style: lcd.CursorNone}, Cells: cells})
			if s := target.Snapshot(); len(s.Cells) != 1 || s.Cells[0].Dots != dots || []rune(s.Rows[0])[2] != '|' {
				t.Fatalf("glyph %d: %v %v", i, s, s.Cells)
			}
		}
		target, draw = show("qterm2", "qterm4")
		draw(device.Snapshot{Indicators: map[string]string{"led2": "blink", "dig1": "on"}})
		target.WaitForIndicator("led2", "blink")
		target.WaitForIndicator("dig1", "on")
	})
}

func TestQueriesAreAnsweredWhileTheOtherSideIsStalled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		bridgeEnd, panelEnd := net.Pipe() // nobody reads it
		defer panelEnd.Close()
		m := start(t, "qtp-c4", "kube", bridgeEnd, KeyMap{})
		for range 100 {
			before := len(m.String())
			m.send("text\x1b3")
			if got := m.String()[before:]; got != "\x06" {
				t.Fatalf("the host got %q, want ACK", got)
			}
		}
	})
}
