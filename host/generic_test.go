package host_test

import (
	"errors"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/device/kube"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These models borrow the KUBE's firmware, but belong to a family that has no typed driver.
func init() {
	register := func(name string, change func(*device.Drive)) {
		m := *kube.Models()[0]
		m.Name, m.Title, m.Family = name, name, name
		m.Keys = func(device.Config) []device.Key {
			return []device.Key{
				{Name: "up", Code: wire.CSI + "A"}, {Name: "esc", Code: string(wire.ESC)}, {Name: "one", Code: "1"},
			}
		}
		m.Drive = func(c device.Config) device.Drive {
			drive := kube.Models()[0].Drive(c)
			change(&drive)
			return drive
		}
		catalog.Register(&m)
	}
	register("generic", func(d *device.Drive) { d.KeySequences = true })
	register("no-clear", func(d *device.Drive) { d.Clear = wire.Call{} })
	register("no-move", func(d *device.Drive) { d.MoveTo = nil })
	register("undriven", func(d *device.Drive) { *d = device.Drive{} })
}

func TestKeySequences(t *testing.T) {
	up, esc := host.Key{Code: wire.ESC, Name: "up"}, host.Key{Code: wire.ESC, Name: "esc"}
	one, bracket := host.Key{Code: '1', Name: "one"}, host.Key{Code: '['}
	const short, long = 40 * time.Millisecond, 60 * time.Millisecond // around the timeout of 50 ms
	for name, c := range map[string]struct {
		reads []string
		pause time.Duration // after each read
		want  []host.Key
	}{
		"in one read":            {[]string{"1\x1b[A1"}, 0, []host.Key{one, up, one}},
		"split across reads":     {[]string{"\x1b", "[", "A"}, short, []host.Key{up}},
		"Esc before the timeout": {[]string{"\x1b"}, short, nil},
		"Esc after the timeout":  {[]string{"\x1b"}, long, []host.Key{esc}},
		"Esc before a sequence":  {[]string{"\x1b\x1b[A"}, 0, []host.Key{esc, up}},
		"another ending":         {[]string{"\x1b[1"}, 0, []host.Key{esc, bracket, one}},
		"an ending that is late": {[]string{"\x1b[", "A"}, long, []host.Key{esc, bracket, {Code: 'A'}}},
	} {
		onPipe(t, "generic", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
			for _, read := range c.reads {
				_, _ = panelEnd.Write([]byte(read))
				time.Sleep(c.pause)
			}
			synctest.Wait()
			var got []host.Key
			for len(p.Keys()) > 0 {
				got = append(got, <-p.Keys())
			}
			if !slices.Equal(got, c.want) {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		})
	}
}

func TestCloseInTheMiddleOfASequence(t *testing.T) {
	onPipe(t, "generic", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
		_, _ = panelEnd.Write([]byte{wire.ESC})
		synctest.Wait()
		err := p.Close()
		time.Sleep(time.Second) // the sequence times out
		if key, open := <-p.Keys(); open || err != nil {
			t.Errorf("got the key %v and the error %v", key, err)
		}
	})
}

func TestSetIndicator(t *testing.T) {
	withFixture(t, "generic", func(s *fixture) {
		ctx, setter := s.t.Context(), s.Panel.(host.IndicatorSetter)
		s.ok(s.Show(ctx, "Ready"))
		s.ok(setter.SetIndicator(ctx, "brightness", "20"))
		s.ok(setter.SetIndicator(ctx, "brightness", "40"))
		s.emulated.WaitForIndicator("brightness", "40")

		sent := s.sent.Load()
		for _, c := range []struct{ name, value, want string }{
			{"brighness", "20", "brightness"}, {"brightness", "50", "20, 40, 60"}, {"display", "on", "no command"},
		} {
			err := setter.SetIndicator(ctx, c.name, c.value)
			if err == nil || !strings.Contains(err.Error(), c.want) || s.sent.Load() != sent {
				s.t.Errorf("%s=%s: got %v and %d bytes, want %q", c.name, c.value, err, s.sent.Load()-sent, c.want)
			}
		}

		s.emulated.PowerCycle()
		s.emulated.WaitForIndicator("brightness", "100")
		s.settle()
		s.ok(s.Redraw(ctx))
		s.emulated.WaitForIndicator("brightness", "40")
		s.shows("Ready")
	})
}

func TestAModelWithoutADriveIsUnsupported(t *testing.T) {
	hostEnd, _ := net.Pipe()
	bus := host.NewBusOn(hostEnd, host.Options{})
	defer bus.Close()
	if _, err := bus.Open(t.Context(), "undriven"); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v", err)
	}
}

func TestARedrawRepeatsOnlyTheLatestSetting(t *testing.T) {
	withFixture(t, "generic", func(s *fixture) {
		var costs []int64
		for _, value := range []string{"20", "40", "60"} {
			s.ok(s.Panel.(host.IndicatorSetter).SetIndicator(s.t.Context(), "brightness", value))
			before := s.sent.Load()
			s.ok(s.Redraw(s.t.Context()))
			costs = append(costs, s.sent.Load()-before)
		}
		if costs[1] != costs[2] { // the first also clears the screen
			s.t.Errorf("the redraws cost %v bytes", costs)
		}
	})
}

func TestADisplayWithoutKeysReportsNone(t *testing.T) {
	onPipe(t, "kube", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
		_, _ = panelEnd.Write([]byte("from the printer"))
		synctest.Wait()
		if n := len(p.Keys()); n > 0 {
			t.Errorf("got %d keys", n)
		}
	})
}

func TestAFullKeyQueueIsReportedOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const limit = 1024 // docs/reference/limits.md
		hostEnd, panelEnd := net.Pipe()
		var notes []string
		bus := host.NewBusOn(hostEnd, host.Options{Notify: func(text string) { notes = append(notes, text) }})
		defer bus.Close()
		p, err := bus.Open(t.Context(), "generic")
		if err != nil {
			t.Fatal(err)
		}
		_, _ = panelEnd.Write([]byte(strings.Repeat("1", limit+10)))
		synctest.Wait()
		if len(p.Keys()) != limit || len(notes) != 1 {
			t.Errorf("got %d keys and the notes %q", len(p.Keys()), notes)
		}
	})
}

func TestAPanelThatLacksACommandIsStillDrawn(t *testing.T) {
	for _, model := range []string{"no-clear", "no-move", "ba63"} {
		synctest.Test(t, func(t *testing.T) {
			panel := faceplatetest.New(t, model)
			_, _ = panel.Write([]byte("Left by an earlier program"))
			bus := host.NewBusOn(panel, host.Options{})
			defer bus.Close()
			p, err := bus.Open(t.Context(), model)
			if err != nil {
				t.Fatal(err)
			}
			for _, rows := range [][]string{{"Tank 1", "Level 87"}, {"Tank", ""}, {"", ""}, {"", "Empty"}} {
				if err := p.Show(t.Context(), rows...); err != nil {
					t.Fatal(err)
				}
				panel.WaitForRow(0, rows[0])
				panel.WaitForRow(1, rows[1])
			}
		})
	}
}
