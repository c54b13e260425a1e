package keyfind

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

func configure(t testing.TB, model string, settings ...string) device.Config {
	t.Helper()
	config, err := catalog.Configure(model, "", settings...)
	if err != nil {
		t.Fatal(err)
	}
	return config
}

func qdata(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "qdata.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return "qdata=" + path
}

// working is an emulated panel with a learner on its line.
type working struct {
	*Learner
	t     *testing.T
	panel *panel.Panel
}

// learnFrom starts a working panel. Only that panel has the owner's settings, and the test fails if
// its EEPROM is written.
func learnFrom(t *testing.T, model string, settings []string, owners ...string) working {
	var writes int
	p, err := panel.New(panel.Options{
		Config: configure(t, model, append(owners, settings...)...),
		Save:   func(device.Memory) error { writes++; return nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	synctest.Wait()
	writes = 0
	bus := host.NewBusOn(p.NewCable("cable"), host.Options{})
	l, err := Learn(t.Context(), bus, configure(t, model, settings...))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_, _ = l.Close(), bus.Close()
		p.Close()
		if writes > 0 {
			t.Errorf("the working panel's EEPROM was written %d times", writes)
		}
	})
	return working{l, t, p}
}

// press holds each key in turn, and returns the reading.
func (w working) press(hold time.Duration, keys ...string) Reading {
	w.t.Helper()
	if err := w.Next(w.t.Context()); err != nil {
		w.t.Fatal(err)
	}
	for _, key := range keys {
		time.Sleep(300 * time.Millisecond)
		if err := w.panel.SetKey(key, true); err != nil {
			w.t.Fatal(err)
		}
		time.Sleep(hold)
		_ = w.panel.SetKey(key, false)
	}
	time.Sleep(5 * time.Second)
	return w.Reading()
}

const ownersKeys = `[key repeat] on [key repeat rate] 1 [key repeat delay] 6
<k00> 'G' <kr00> 'S' <sk00> 'g' <skr00> 's'
<k01> 'JOG+' <kr01> 'JOG0'
<k02> '00'
<k03> ''
<k10> 'M' <kr10> 'M0'`

func TestRepeatsAreNeitherPressNorRelease(t *testing.T) {
	codes := map[string][2]Code{"k00": {"G", "S"}, "k01": {"JOG+", "JOG0"}, "k02": {"00"}, "k03": {}}
	for _, timing := range []string{"timing=instant", "timing=real"} {
		synctest.Test(t, func(t *testing.T) {
			w := learnFrom(t, "qterm2", nil, timing, qdata(t, ownersKeys))
			for hold := 60 * time.Millisecond; hold < 900*time.Millisecond; hold += 13 * time.Millisecond {
				for key, want := range codes {
					r := w.press(hold, key)
					// A release just after the first repeat looks like one that begins with the press.
					mayDoubt := hold >= 300*time.Millisecond && hold < 340*time.Millisecond
					if r.Press != want[0] || r.Fault != "" || r.Release != want[1] && (!mayDoubt || r.Doubt == "") {
						t.Fatalf("%s, %s held for %v: got %+v, want %q", timing, key, hold, r, want)
					}
				}
				// This release begins like its press, so a wrong reading must at least be in doubt.
				if r := w.press(hold, "k10"); (r.Press != "M" || r.Release != "M0") && r.Doubt+r.Fault == "" {
					t.Fatalf("%s, k10 held for %v: got %+v", timing, hold, r)
				}
			}
		})
	}
}

func TestTheRepeatOfAHeldKeyIsMeasured(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := learnFrom(t, "qterm2", nil, qdata(t, ownersKeys))
		want := Repeat{Delay: 300 * time.Millisecond, Period: 100 * time.Millisecond}
		if r := w.press(950*time.Millisecond, "k01"); r.Held != want {
			t.Errorf("held: %+v", r)
		}
		if r := w.press(100*time.Millisecond, "k00", "k00", "k00", "k00", "k00"); r.Held != (Repeat{}) {
			t.Errorf("tapped: %+v", r)
		}
	})
}

func TestShiftedRepeatedAndMixedKeys(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := learnFrom(t, "qterm2", nil, qdata(t, ownersKeys))
		const tap = 100 * time.Millisecond
		if r := w.press(tap, "shift", "k00"); r != (Reading{Press: "g", Release: "s"}) {
			t.Errorf("shifted: %+v", r)
		}
		if r := w.press(tap, "k00", "k00"); r != (Reading{Press: "G", Release: "S", Repeats: 1}) {
			t.Errorf("twice: %+v", r)
		}
		if r := w.press(tap, "k10"); r.Press != "M" || r.Release != "M0" {
			t.Errorf("a release that begins like its press: %+v", r)
		}
		if r := w.press(tap, "k00", "k01"); r.Fault == "" {
			t.Errorf("two keys: %+v", r)
		}
	})
}

func TestRepeatsWithoutSilenceOnASlowLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		file := qdata(t, `[key repeat] on [key repeat rate] 1 <k00> 'SPINDLE CW' <kr00> 'X'`)
		w := learnFrom(t, "qterm2", []string{"baud=1200"}, "timing=real", file)
		if r := w.press(time.Second, "k00"); r.Press != "SPINDLE CW" || r.Release != "X" {
			t.Errorf("got %+v", r)
		}
	})
}

func TestOneByteKeysAlsoWhenPolled(t *testing.T) {
	for _, mode := range []string{"mode=normal", "mode=master-slave"} {
		synctest.Test(t, func(t *testing.T) {
			w := learnFrom(t, "qtp-c2", []string{mode})
			key := w.config.Keys()[3]
			if r := w.press(2*time.Second, key.Name); r.Press != Code(key.Code) || r.Release != "" || r.Repeats == 0 {
				t.Errorf("%s: got %+v, want %q", mode, r, key.Code)
			}
		})
	}
}

func TestWholeEntries(t *testing.T) {
	for _, mode := range []string{"mode=block", "mode=multidrop"} {
		synctest.Test(t, func(t *testing.T) {
			w := learnFrom(t, "qterm4", []string{mode}, qdata(t, `<k00> 'LONG',13 <k01> 'x' <k02> 13`))
			for _, c := range []struct {
				keys []string
				want Reading
			}{
				{[]string{"k00"}, Reading{Press: "LONG\r", Typed: "LONG"}},
				{[]string{"k01", "k02"}, Reading{Press: "x\r", Typed: "x"}},
			} {
				if r := w.press(100*time.Millisecond, c.keys...); r != c.want {
					t.Errorf("%s, %v: got %+v, want %+v", mode, c.keys, r, c.want)
				}
			}
		})
	}
}

func TestMessagesAreReadOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := learnFrom(t, "qtp-c2", nil, "eeprom=2048")
		stored, err := w.ReadMessages(t.Context(), func(int, int) {})
		if err != nil || len(stored.Set) != 1 || stored.Set["eeprom"] != "2048" {
			t.Errorf("from a panel with more messages than ours: got %v, %v", stored, err)
		}
	})
	synctest.Test(t, func(t *testing.T) {
		p := faceplatetest.New(t, "qtp-c2")
		_, _ = p.Write([]byte("\x1b!C\x03Oil low             "))
		time.Sleep(time.Second)
		bus := host.NewBusOn(p, host.Options{})
		defer bus.Close()
		l, err := Learn(t.Context(), bus, configure(t, "qtp-c2"))
		if err != nil {
			t.Fatal(err)
		}
		stored, err := l.ReadMessages(t.Context(), func(int, int) {})
		if err != nil || len(stored.Texts) != 1 || stored.Texts[3] != "Oil low" || stored.Set != nil {
			t.Errorf("got %v, %v", stored, err)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add("G|G|GS")
	k := configure(f, "qterm2")
	f.Fuzz(func(t *testing.T, text string) {
		parts := strings.FieldsFunc(text, func(r rune) bool { return r == '|' })
		if r := read(k, parts); len(parts) > 0 && !strings.HasPrefix(parts[0], string(r.Press)) {
			t.Errorf("the press %q is not what came first", r.Press)
		}
	})
}
