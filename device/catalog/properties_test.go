package catalog_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"sync/atomic"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/internal/testkit/sample"
	"github.com/faceplate-hmi/faceplate/wire"
)

var rounds = flag.Int("rounds", 1, "how often to go through each model's settings, with new random sessions")

const sessionLength = 40

// Each value of each choice gets a session among the defaults, one in real
// timing, and one among random other values.
func TestRandomSessions(t *testing.T) {
	eachModel(t, func(t *testing.T, m *device.Model) {
		t.Parallel()
		all := variants(m)
		for seed := range *rounds * len(all) {
			r, settings := seeded(seed), all[seed%len(all)]
			for _, base := range [][]string{nil, {device.SettingTiming + "=real"}, randomChoices(m, r)} {
				c := configure(t, m, append(base, settings...)...)
				checkSession(t, c, randomSession(c, r, sessionLength), r)
			}
		}
	})
}

func randomChoices(m *device.Model, r *rand.Rand) []string {
	var settings []string
	for _, s := range m.Settings {
		if len(s.Values) > 0 {
			settings = append(settings, s.Name+"="+pick(r, s.Values...))
		}
	}
	return settings
}

func start(t testing.TB, c device.Config, w device.Wiring) *device.Device {
	t.Helper()
	d, err := device.New(c, w)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// checkSession gives the steps to two devices, one in whole writes and one in
// pieces. A difference, a panic or a hang fails with the script that led to it.
func checkSession(t *testing.T, c device.Config, steps []step, r *rand.Rand) {
	t.Helper()
	a, b := watch(t, c), watch(t, c)
	pieces := func(data []byte) [][]byte { return sample.Split(r, data) }
	var begun atomic.Int64
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
			done <- err
		}()
		for i := 0; i < len(steps) && err == nil; i++ {
			begun.Add(1)
			err = compare(a.take(steps[i], whole), b.take(steps[i], pieces))
		}
	}()
	var err error
	select {
	case err = <-done:
	case <-time.After(await.Patience):
		err = fmt.Errorf("no end after %v", await.Patience)
	}
	if err != nil {
		t.Fatalf("%v\nat the last line of:\n%s", err, asScript(c, steps[:begun.Load()]))
	}
}

// outcome is all that can be seen of a device after a step.
type outcome struct {
	Fault        error
	Replies, Aux string
	Warnings     []device.Warning
	Memory       device.Memory
	Snapshot     device.Snapshot
	Port         wire.Port
	RTS          bool
	Deadline     time.Duration
}

type watched struct {
	device *device.Device
	seen   outcome
}

func watch(t *testing.T, c device.Config) *watched {
	t.Helper()
	w := &watched{}
	w.device = start(t, c, device.Wiring{
		Send:    func(p []byte) { w.seen.Replies += string(p) },
		SendAux: func(p []byte) { w.seen.Aux += string(p) },
		Warn:    func(warning device.Warning) { w.seen.Warnings = append(w.seen.Warnings, warning) },
		Save: func(m device.Memory) error {
			w.note(c.Model().CheckMemory(m))
			return nil
		},
	})
	return w
}

func (w *watched) note(fault error) {
	if w.seen.Fault == nil {
		w.seen.Fault = fault
	}
}

func (w *watched) take(s step, split splitter) outcome {
	d := w.device
	w.note(s.run(d, split))
	snapshot := d.Snapshot()
	w.note(checkSnapshot(d.Config(), snapshot))
	o := w.seen
	o.Memory, o.Snapshot, o.Port, o.RTS = d.Memory(), snapshot, d.Port(), d.RTS()
	o.Deadline, _ = d.Deadline()
	w.seen = outcome{}
	return o
}

func compare(whole, split outcome) error {
	if whole.Fault != nil {
		return whole.Fault
	}
	a, b := reflect.ValueOf(whole), reflect.ValueOf(split)
	for i := range a.NumField() {
		if x, y := a.Field(i).Interface(), b.Field(i).Interface(); !reflect.DeepEqual(x, y) {
			return fmt.Errorf("%s depends on how the input is split\nwhole: %#v\nsplit: %#v",
				a.Type().Field(i).Name, x, y)
		}
	}
	return nil
}
