package replay

import (
	"context"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/wire"
)

func start(t *testing.T, f *File, o Options) *Player {
	t.Helper()
	o.Log = slog.New(slog.DiscardHandler)
	p, err := NewPlayer(f, o)
	must(t, err)
	done := make(chan error)
	go func() { done <- p.Run(t.Context()) }()
	t.Cleanup(func() { must(t, <-done) })
	return p
}

func TestAnySpeedEndsOnTheRecordedScreen(t *testing.T) {
	for i, m := range catalog.Models() {
		f, d := randomSession(t, m, rand.New(rand.NewPCG(uint64(i), 1)))
		d.EndInput()
		for _, speed := range []Speed{1000, Max} {
			p := start(t, f, Options{Speed: speed})
			await.Equal(t, "the state", Ended, func() State { return p.Position().State })
			if got, want := p.View().Snapshot(), d.Snapshot(); !reflect.DeepEqual(got, want) {
				t.Errorf("%s at speed %v:\n%v, want\n%v", m.Name, speed, got, want)
			}
		}
	}
}

func TestStepsSkipWhatShowsNothingAndARestartForgets(t *testing.T) {
	p := start(t, written(t, `"model":"qterm2"`,
		`"t":3600,"kind":"host","bytes":"\"A\""`, `"t":7200,"kind":"host","bytes":"ESC \"X\""`,
		`"t":10800,"kind":"host","bytes":"\"B\""`, `"t":14400,"kind":"end"`), Options{Speed: 1, Paused: true})
	awaits := func(want string) {
		t.Helper()
		await.Equal(t, "the player", want, func() string {
			return fmt.Sprintf("%q %v", strings.TrimSpace(p.View().Snapshot().Rows[0]), p.Position())
		})
	}
	p.Step()
	awaits(`"A" recording paused at 60:00.000 of 240:00.000, speed 1`)
	p.Step()
	awaits(`"AB" recording paused at 180:00.000 of 240:00.000, speed 1`)
	p.Restart()
	p.Slower()
	awaits(`"" recording paused at 0:00.000 of 240:00.000, speed 0.5`)
	p.SetSpeed(100)
	p.Faster()
	p.Toggle()
	awaits(`"AB" recording ended at 240:00.000 of 240:00.000, speed max`)
}

type notedLine struct{ acts []string }

func (l *notedLine) SetRTS(ready bool) { l.acts = append(l.acts, fmt.Sprint("rts ", ready)) }

func (l *notedLine) Configure(p wire.Port) error {
	l.acts = append(l.acts, p.String())
	return nil
}

func (l *notedLine) Send(_ context.Context, chunks ...wire.Chunk) error {
	l.acts = append(l.acts, fmt.Sprint(chunks))
	return nil
}

func TestOnlyTheHostsSideIsSent(t *testing.T) {
	f := written(t, `"model":"qtp-c2","settings":["mode=master-slave"]`,
		`"t":3600,"kind":"host","bytes":"@0x80 \"Hi\""`, `"t":3600,"kind":"panel","bytes":"0"`,
		`"t":3600.001,"kind":"cts","on":false`, `"t":7200,"kind":"end"`)
	var l notedLine
	must(t, f.Send(t.Context(), &l, 1))
	if got, want := strings.Join(l.acts, "; "), `[@0x80 "Hi"]; rts false`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheLineFollowsAChangeOfThePanelsPort(t *testing.T) {
	f := written(t, `"model":"kube"`, `"t":1,"kind":"host","bytes":"\"a\""`, `"t":3,"kind":"host","bytes":"\"b\""`)
	slow := wire.Port{Baud: 300, Format: wire.Format8N1}
	kube, changing := f.Config.Model(), *f.Config.Model()
	changing.Boot = func(b *device.Board) device.Firmware {
		b.NewTimer(func() { b.SetPort(slow) }).Start(2 * time.Second)
		return kube.Boot(b)
	}
	var err error
	f.Config, err = changing.Configure("")
	must(t, err)
	var l notedLine
	must(t, f.Send(t.Context(), &l, Max))
	if got, want := strings.Join(l.acts, "; "), `["a"]; `+slow.String()+`; ["b"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
