package bridge

import (
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/line"
)

// cable leads to a real panel. A fault on it is invisible to both ends.
type cable struct {
	*io.PipeReader
	target *faceplatetest.Panel
	toHost *io.PipeWriter

	mu         sync.Mutex
	cut, keeps bool
	waiting    []func()
	loses      int // bytes at the start of what the real panel sends next
}

func newCable(target *faceplatetest.Panel) *cable {
	c := &cable{target: target}
	c.PipeReader, c.toHost = io.Pipe()
	go func() {
		for buf := make([]byte, 256); ; {
			n, err := target.Read(buf)
			if err != nil {
				return
			}
			c.pass(c.toHost, buf[:n])
		}
	}()
	return c
}

func (c *cable) Write(p []byte) (int, error) {
	c.pass(c.target, p)
	return len(p), nil
}

func (c *cable) pass(to io.Writer, p []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	p = slices.Clone(p)
	if to == c.toHost {
		lost := min(c.loses, len(p))
		p, c.loses = p[lost:], c.loses-lost
	}
	switch write := func() { _, _ = to.Write(p) }; {
	case !c.cut:
		write()
	case c.keeps:
		c.waiting = append(c.waiting, write)
	}
}

// fail cuts the cable while act runs. TCP keeps the bytes of that time, and RS-232 loses them.
func (c *cable) fail(keeps bool, act func()) {
	c.mu.Lock()
	c.cut, c.keeps = true, keeps
	c.mu.Unlock()
	act()
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, write := range c.waiting {
		write()
	}
	c.cut, c.waiting = false, nil
}

// onCable bridges an APT, whose digits are plain, to a set-up such as "qterm4 mode=block".
func onCable(t *testing.T, to string, test func(*testing.T, *testHost, *cable)) {
	t.Run(to, func(t *testing.T) {
		t.Parallel()
		synctest.Test(t, func(t *testing.T) {
			words := append(strings.Fields(to), "timing=real")
			c := newCable(faceplatetest.New(t, words[0], words[1:]...))
			test(t, start(t, "apt1000g", to, c, KeyMap{}), c)
		})
	})
}

// keyOf returns the name of the real panel's key with a legend.
func (m *testHost) keyOf(legend string) string {
	for _, key := range m.bridge.o.To.Keys() {
		if key.Legend == legend {
			return key.Name
		}
	}
	panic("no key is " + legend)
}

// enter types a 5 and Enter on the real panel.
func (m *testHost) enter(c *cable) { c.target.Press(m.keyOf("5"), m.keyOf("Enter")) }

// appears reports whether the real panel shows text at some moment of the next while.
func appears(target *faceplatetest.Panel, text string, within time.Duration) bool {
	for end := time.Now().Add(within); time.Now().Before(end); time.Sleep(50 * time.Millisecond) {
		if strings.Contains(strings.Join(target.Snapshot().Rows, "\n"), text) {
			return true
		}
	}
	return false
}

var withKeys = []string{
	"qterm2", "qterm4 mode=block", "qterm4 mode=multidrop", "qtp-c4", "qtp-c4 mode=master-slave", "apt1000g",
}

func TestAKeyThatWaitedInACutLineIsDropped(t *testing.T) {
	for _, to := range withKeys {
		onCable(t, to, func(t *testing.T, m *testHost, c *cable) {
			before := m.String()
			c.fail(true, func() { m.enter(c); time.Sleep(2500 * time.Millisecond) })
			if !appears(c.target, keyNotSent, 6*time.Second) {
				t.Error("the operator is not told")
			}
			time.Sleep(6 * time.Second)
			if got, n := m.String()[len(before):], strings.Count(m.log.String(), "was dropped"); got != "" || n < 2 {
				t.Errorf("the host got %q, and the log is %s", got, m.log.String())
			}
			if got := m.bytesAfter(func() { m.enter(c) }); got != "5\r" {
				t.Errorf("afterward the host got %q", got)
			}
		})
	}
}

func TestADamagedAnswerIsNotTakenForKeys(t *testing.T) {
	onCable(t, "qterm2", func(t *testing.T, m *testHost, c *cable) {
		time.Sleep(10 * time.Second)
		before := m.String()
		c.mu.Lock()
		c.loses = 1 // which leaves "3.0" of the version
		c.mu.Unlock()
		time.Sleep(10 * time.Second)
		if got := m.String()[len(before):]; got != "" {
			t.Errorf("nobody pressed a key, and the host got %q", got)
		}
		if got := m.bytesAfter(func() { m.enter(c) }); got != "5\r" {
			t.Errorf("afterward the host got %q", got)
		}
	})
}

func TestKeysAreForwardedDuringProbesAndRedraws(t *testing.T) {
	slow := []string{"apt1000g interface=rs485", "apt1000g baud=300", "qterm2 baud=1200"}
	for _, to := range slices.Concat(withKeys, slow) {
		onCable(t, to, func(t *testing.T, m *testHost, c *cable) {
			time.Sleep(10 * time.Second)
			for range 15 {
				time.Sleep(37 * time.Millisecond)
				if got := m.bytesAfter(func() { m.enter(c) }); got != "5\r" {
					t.Fatalf("the host got %q, and the log is %s", got, m.log.String())
				}
			}
		})
	}
}

func TestQueuedRepeatsAreDropped(t *testing.T) {
	setUps := []string{"qterm2", "qtp-c4", "qtp-c4 mode=master-slave", "apt1000g", "apt1000g interface=rs485"}
	for _, to := range setUps {
		onCable(t, to, func(t *testing.T, m *testHost, c *cable) {
			five := m.keyOf("5")
			got := m.bytesAfter(func() {
				c.fail(!strings.HasSuffix(to, "rs485"), func() { // where they pile up in the panel
					for range 9 {
						c.target.Press(five)
						time.Sleep(100 * time.Millisecond)
					}
					c.target.Press(m.keyOf("Enter"))
				})
			})
			if got != "5" && got != "" {
				t.Errorf("the host got %q", got)
			}
		})
	}
}

func TestEveryFamilyRecoversFromACutCable(t *testing.T) {
	for _, to := range slices.Concat(withKeys, []string{"kube", "apt1000g interface=rs485"}) {
		onCable(t, to, func(t *testing.T, m *testHost, c *cable) {
			m.bytesAfter(func() { m.send("Pressure 15") })
			c.fail(false, func() { m.bytesAfter(func() { m.send("\rPressure 95") }) })
			m.send("\rPressure 96")
			if !appears(c.target, "Pressure 96", 7*time.Second) {
				t.Fatal(c.target.Snapshot())
			}
			time.Sleep(4 * time.Second)
			for range 600 {
				time.Sleep(10 * time.Millisecond)
				if !strings.HasPrefix(c.target.Snapshot().Rows[0], "Pressure 96") {
					t.Fatal("a redraw flickers:", c.target.Snapshot())
				}
			}
		})
	}
}

func TestAStoppedBridgeSaysSo(t *testing.T) {
	for _, to := range append(withKeys, "kube") {
		onCable(t, to, func(t *testing.T, m *testHost, c *cable) {
			m.bytesAfter(func() { m.send("Running") })
			m.stop()
			if !appears(c.target, "BRIDGE STOPPED", time.Second) {
				t.Error(c.target.Snapshot())
			}
		})
	}
	withBridge(t, "lamps", "qterm2", "qterm4", func(_ *testing.T, m *testHost, target *faceplatetest.Panel) {
		m.send("\x1bPJ")
		target.WaitForIndicator("led2", "on")
		m.stop()
		target.WaitForIndicator("led2", "off")
	})
}

func TestACautionTakesTurnsWithTheHostsText(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "kube", "timing=real")
		m := startWith(t, "kube", "kube", target, Options{})
		m.send("\fTank 1\r\nLevel 95")
		m.disconnected.Store(true)
		for _, text := range []string{"! NO HOST", "Level 95", "! NO HOST"} {
			if !appears(target, text, 3*time.Second) {
				t.Fatalf("%q is not in %v", text, target.Snapshot())
			}
		}
	})
}

func TestWhichCautionsAreShown(t *testing.T) {
	const brief, long = time.Second, time.Minute
	for _, c := range []struct {
		name         string
		o            Options
		connectedFor time.Duration
		kind         panel.CautionKind
		want         bool
	}{
		{"a host that connects for each message", Options{HostConnects: true}, brief, panel.NoHost, false},
		{"and draws without clearing", Options{HostConnects: true}, brief, panel.Incomplete, false},
		{"and has gone silent", Options{HostConnects: true}, brief, panel.Silent, true},
		{"and all cautions", Options{HostConnects: true, Cautions: AllCautions}, brief, panel.NoHost, true},
		{"a host that had stayed", Options{HostConnects: true}, long, panel.NoHost, true},
		{"a serial port", Options{}, brief, panel.Incomplete, true},
		{"guessed key codes", Options{}, brief, panel.KeysUnconfirmed, true},
		{"no cautions", Options{Cautions: NoCautions}, long, panel.State, false},
	} {
		c.o.To = configOf("qtp-c4")
		n, now := newNotices(c.o), time.Now()
		n.due(panel.Status{Line: line.Status{Connected: true}}, now)
		n.due(panel.Status{}, now.Add(c.connectedFor))
		got := n.due(panel.Status{Cautions: []panel.Caution{{Kind: c.kind}}}, now.Add(time.Hour))
		if (got.text != "") != c.want {
			t.Errorf("%s: the notice is %q", c.name, got.text)
		}
	}
}

func TestTheIncompleteNoticeEnds(t *testing.T) {
	status := panel.Status{Cautions: []panel.Caution{{Kind: panel.Incomplete}}}
	for _, to := range []string{"kube", "qtp-c4"} {
		n, now := newNotices(Options{To: configOf(to)}), time.Now()
		n.keyForwarded() // too early to count
		n.shown(n.due(status, now), now)
		if got := n.due(status, now.Add(time.Hour)); (got.text != "") != n.hasKeys {
			t.Errorf("%s: after an hour the notice is %q", to, got.text)
		}
		n.keyForwarded()
		if n.due(status, now.Add(2*time.Hour)).text != "" {
			t.Errorf("%s: a key does not end the notice", to)
		}
	}
}

func TestAKeyThatTheEmulatedPanelLosesIsReported(t *testing.T) {
	for _, from := range []string{"qtp-c4", "qtp-c4 mode=master-slave key-timeout=2s"} {
		withBridge(t, from, from, "qterm2", func(t *testing.T, m *testHost, target *faceplatetest.Panel) {
			m.disconnected.Store(from == "qtp-c4")
			beeps := target.Snapshot().Beeps
			target.Press(m.keyOf("5"))
			if !appears(target, keyNotSent, 4*time.Second) || target.Snapshot().Beeps == beeps {
				t.Error(target.Snapshot())
			}
		})
	}
}

func TestAStoppedBridgeLeavesNoKeyDown(t *testing.T) {
	for from, c := range map[string]struct{ rule, want string }{
		"apt1000g": {"A = alt+F1", "\xC1"}, "qterm2": {"A = shift+D", "d"},
	} {
		keys := mustReadKeyMap(t, c.rule, from)
		synctest.Test(t, func(t *testing.T) {
			target := faceplatetest.New(t, "qtp-c4", "timing=real")
			m := start(t, from, "qtp-c4", target, keys)
			target.Down("A") // it is still held, and repeating, when the bridge stops
			time.Sleep(time.Second)
			m.stop()
			var held []string
			m.bridge.o.From.Inspect(func(d *device.Device) { held = d.Held() })
			later := m.bytesAfter(func() { time.Sleep(time.Minute) })
			if !strings.Contains(m.String(), c.want) || len(held) > 0 || later != "" {
				t.Errorf("%s: the host got %q, then %q, and %q are down", from, m.String(), later, held)
			}
		})
	}
}
