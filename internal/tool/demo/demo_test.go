package demo

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// drawTime is enough for a host to send a screen at the pace of the line.
const drawTime = 200 * time.Millisecond

// fixture is a sample that has been running for two seconds.
type fixture struct {
	*testing.T
	*panel.Panel
	keys          []device.Key
	allowWarnings func()
}

func withSample(t *testing.T, name string, test func(fixture)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		e := Samples()[slices.IndexFunc(Samples(), func(e Sample) bool { return e.Name == name })]
		config, err := catalog.Configure(e.Model, "", e.Settings...)
		if err != nil {
			t.Fatal(err)
		}
		p, err := panel.New(panel.Options{Config: config})
		if err != nil {
			t.Fatal(err)
		}
		defer p.Close()
		allowWarnings := p.Observe(func(ev panel.Event) {
			if ev.Kind == panel.Warned {
				t.Errorf("%s: %v", name, ev.Warning)
			}
		})
		ctx, stop := context.WithCancel(t.Context())
		var running sync.WaitGroup
		running.Go(func() { e.Run(ctx, p) })
		defer running.Wait()
		defer stop()
		b := fixture{T: t, Panel: p, allowWarnings: allowWarnings}
		b.wait(2 * time.Second)
		b.keys = slices.DeleteFunc(view.Of(p, view.Options{Legends: e.Legends}).Keypad().Keys, func(k device.Key) bool {
			return k.Role == device.Switch || k.Role == device.Modifier || k.Alias == "shift"
		})
		test(b)
	})
}

func (fixture) wait(d time.Duration) {
	time.Sleep(d)
	synctest.Wait()
}

func (b fixture) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
	b.wait(drawTime)
}

func (b fixture) key(legend string) string {
	return b.keys[slices.IndexFunc(b.keys, func(k device.Key) bool { return k.Legend == legend })].Name
}

func (b fixture) press(legends ...string) {
	for _, legend := range legends {
		b.must(b.Press(b.key(legend)))
	}
}

func (b fixture) has(text string) bool {
	return strings.Contains(strings.Join(b.Snapshot().Rows, "\n"), text)
}

func (b fixture) shows(texts ...string) {
	b.Helper()
	for _, text := range texts {
		if !b.has(text) {
			b.Errorf("no %q in\n%v", text, b.Snapshot())
		}
	}
}

// withBells returns the screen at a moment when its bells show, if any blink.
func (b fixture) withBells() device.Snapshot {
	for i := 0; i < 5 && b.has("! "); i++ {
		b.wait(drawTime)
	}
	return b.Snapshot()
}

func TestEveryKeyAnswers(t *testing.T) {
	for _, e := range Samples() {
		var keys []device.Key
		withSample(t, e.Name, func(b fixture) { keys = b.keys })
		for _, key := range keys {
			withSample(t, e.Name, func(b fixture) {
				before := b.withBells()
				b.must(b.Press(key.Name))
				if slices.Equal(before.Rows, b.withBells().Rows) {
					b.Errorf("%s: %s changes nothing in\n%v", e.Name, key.Legend, before)
				}
			})
		}
	}
}

func TestRandomKeysRaiseNoWarning(t *testing.T) {
	for _, e := range Samples() {
		withSample(t, e.Name, func(b fixture) {
			random := rand.New(rand.NewPCG(1, 2))
			for range 1500 {
				if len(b.keys) > 0 {
					b.must(b.Press(b.keys[random.IntN(len(b.keys))].Name))
				}
				b.wait(time.Duration(random.IntN(400)) * time.Millisecond)
			}
		})
	}
}

func TestNoTextIsCutOff(t *testing.T) {
	for _, e := range Samples() {
		program := e.newProgram()
		random := rand.New(rand.NewPCG(3, 4))
		config, err := catalog.Configure(e.Model, "")
		if err != nil {
			t.Fatal(err)
		}
		senders := keycode.Senders(config.Keys(), false)
		for range 20000 {
			code := byte(random.IntN(utf8.RuneSelf))
			program.press(host.Key{Code: code, Name: senders[string(code)].Name})
			program.tick()
			for _, row := range program.frame().rows {
				if utf8.RuneCountInString(row) > width {
					t.Fatalf("%s: %q is too long", e.Name, row)
				}
			}
		}
	}
}

func TestRecoversFromPowerCycle(t *testing.T) {
	for _, name := range []string{"pump", "alarms", "stock"} {
		withSample(t, name, func(b fixture) {
			if name == "pump" {
				b.press("Trip")
			}
			b.wait(time.Minute)
			before := b.withBells()
			b.must(b.PowerCycle())
			b.wait(repairInterval)
			after := b.withBells()
			if !slices.Equal(before.Rows[2:], after.Rows[2:]) || before.Rows[0] != after.Rows[0] ||
				before.Cursor.Style != after.Cursor.Style || !maps.Equal(before.Indicators, after.Indicators) {
				b.Errorf("%s was\n%v%v\nand is\n%v%v", name, before, before.Indicators, after, after.Indicators)
			}
		})
	}
}

func TestPump(t *testing.T) {
	withSample(t, "pump", func(b fixture) {
		b.shows("STOPPED", "Press Start", "███████________|____")
		b.press("5", "0", "Enter", "Start")
		b.wait(noticeTime)
		b.shows("PUMP 1", "Type a new set point") // fills the last cell, which must not scroll
		b.wait(10 * time.Second)
		b.shows("HOLDING", "Level 50%", "Set 50%")
		b.press("Stop")
		b.must(b.SetKey(b.key("Jog"), true))
		b.wait(3 * time.Second)
		b.shows("JOGGING")
		b.must(b.SetKey(b.key("Jog"), false))
		b.wait(time.Second)
		b.shows("STOPPED")
		beeps := b.Snapshot().Beeps
		b.press("Trip")
		if s := b.Snapshot(); s.Beeps != beeps+1 || s.Indicators["led1"] != device.Blink {
			b.Errorf("a fault gave %d beeps and %v", s.Beeps-beeps, s.Indicators)
		}
		b.press("Start")
		b.shows("FAULT", "Press Reset first")
	})
}

func TestStockCount(t *testing.T) {
	withSample(t, "stock", func(b fixture) {
		b.press("1", "1", "9", "Delete", "8", "Enter", "As book", "+10", "+1", "Totals")
		b.shows("3 of 5 items", " 379", " -7") // 118 + 250 + 11, against 120 + 250 + 16
	})
}

func TestARefusedKeyBeeps(t *testing.T) {
	withSample(t, "stock", func(b fixture) {
		before := b.Snapshot().Beeps
		b.press("1", "2", "3", "4")
		b.shows("123_", "Three digits at most")
		if got := b.Snapshot().Beeps - before; got != 1 {
			b.Errorf("%d beeps", got)
		}
	})
}

func TestAlarmList(t *testing.T) {
	withSample(t, "alarms", func(b fixture) {
		b.shows("3 new", "↑↓ move")
		before := b.Snapshot().Rows[1]
		b.wait(500 * time.Millisecond)
		if b.Snapshot().Rows[1] == before {
			b.Errorf("%q does not blink", before)
		}
		b.press("↓", "↓", "Enter")
		b.shows("3/4", "2 new", ">√ Air pressure low")
		b.press("Ack all", "Tidy")
		b.shows("All is well", "4 with √ removed")
	})
}

func TestTill(t *testing.T) {
	withSample(t, "till", func(b fixture) {
		b.shows("Welcome")
		b.must(b.PowerCycle())
		b.wait(4 * sceneTime)
		b.shows("TOTAL          €7.60")
		b.wait(sceneTime)
		b.shows("€10.00", "€2.40")
	})
}
