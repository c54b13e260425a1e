package panel

import (
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/internal/testkit/await"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

// echo echoes the host, sends its key's name, and says "late" a second after a key.
type echo struct {
	board *device.Board
	late  *device.Timer
}

func (p echo) Receive(data []byte) int {
	if data[0] == '+' {
		p.board.SetPort(wire.Port{Baud: 300, Format: wire.Format8N1})
	}
	p.board.Send(data[0])
	return 1
}

func (p echo) Key(name string, down bool) {
	if down {
		p.board.Send([]byte(name)...)
		p.late.Start(time.Second)
	}
}

func (echo) Snapshot() device.Snapshot { return device.SnapshotOf(lcd.NewScreen(1, 1)) }

var echoModel = &device.Model{
	Name: "echo", Rows: 1, Cols: 1, Buffer: device.Buffer{Size: 8},
	Settings: device.LineSettings([]string{"9600"}, []string{"8n1"}, false),
	Keys:     func(device.Config) []device.Key { return []device.Key{{Name: "go"}} },
	Boot: func(b *device.Board) device.Firmware {
		b.Announce('!')
		return echo{b, b.NewTimer(func() { b.Send([]byte("late")...) })}
	},
}

type fakeLink struct {
	await.Buffer
	connected, full atomic.Bool
	port            wire.Port
	peer            line.PeerSettings
	rts             bool
	reconnects      atomic.Int32
}

func (l *fakeLink) Write(p []byte) (int, error) {
	if !l.connected.Load() {
		return 0, line.ErrNoPeer
	}
	if l.full.Load() {
		return 0, line.ErrFull
	}
	return l.Buffer.Write(p)
}

func (l *fakeLink) Configure(p wire.Port) error { l.port = p; return nil }
func (l *fakeLink) SetRTS(ready bool)           { l.rts = ready }
func (l *fakeLink) Status() line.Status {
	return line.Status{Connected: l.connected.Load(), Far: l.peer, Reconnects: int(l.reconnects.Load())}
}

type rig struct {
	*Panel
	link fakeLink
	log  await.Buffer
}

// onRig runs test on virtual time.
func onRig(t *testing.T, test func(*testing.T, *rig), settings ...string) {
	synctest.Test(t, func(t *testing.T) {
		config, err := echoModel.Configure("", settings...)
		if err != nil {
			t.Fatal(err)
		}
		r := &rig{}
		r.Panel, err = New(Options{Config: config, Log: console.NewLog(&r.log)})
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()
		r.Attach(&r.link)
		test(t, r)
	})
}

func (r *rig) plugIn() {
	r.link.connected.Store(true)
	r.LineChanged()
}

func (r *rig) expectAfter(t *testing.T, d time.Duration, want string) {
	t.Helper()
	time.Sleep(d)
	synctest.Wait()
	if got := r.link.String(); got != want {
		t.Fatalf("the host has %q, want %q", got, want)
	}
}

func TestKeysAreLostButTheAnnouncementWaits(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		_ = r.Press("go")
		r.expectAfter(t, time.Hour, "")
		r.log.Contains(t, `"go" is lost: no host is connected`)
		r.plugIn()
		r.expectAfter(t, openDelay, "!")
	})
}

func TestAnnouncementComesBeforeTheFirstAnswer(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		r.plugIn()
		r.Receive(wire.Chunk{Data: []byte("hi")})
		r.expectAfter(t, time.Second, "!hi")
	})
}

func TestDeadlineFiresOnTimeAfterItHasMoved(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		r.plugIn()
		_ = r.Press("go")
		time.Sleep(500 * time.Millisecond)
		_ = r.Press("GO")
		r.expectAfter(t, 999*time.Millisecond, "!gogo")
		r.expectAfter(t, time.Millisecond, "!gogolate")
	})
}

func TestRealTimingHoldsTheReaderBack(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		r.plugIn()
		const bytesPerSecond = 960
		text, start := strings.Repeat("x", maxInFlight+bytesPerSecond), time.Now()
		r.Receive(wire.Chunk{Data: []byte(text)})
		if waited := time.Since(start).Round(10 * time.Millisecond); waited != time.Second {
			t.Errorf("Receive took %v of virtual time, want 1s", waited)
		}
		r.expectAfter(t, 2*time.Second, "!"+text)
	}, "timing=real")
}

func TestNewPortReachesTheLine(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		r.Receive(wire.Chunk{Data: []byte("+")})
		if r.link.port.Baud != 300 {
			t.Errorf("the line is at %v", r.link.port)
		}
	})
}

func TestFloodOfWarningsIsSummarised(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		for i := range 10_000 {
			r.Receive(wire.Chunk{Data: []byte{byte('a' + i%26)}})
		}
		time.Sleep(time.Minute)
		if lines := strings.Count(r.log.String(), "\n"); lines > 20 || r.Status().Warnings != 10_000 {
			t.Errorf("%d warnings made %d lines", r.Status().Warnings, lines)
		}
	})
}

func TestWatcherThatNeverLooksStallsNothing(t *testing.T) {
	onRig(t, func(t *testing.T, r *rig) {
		r.plugIn()
		defer r.Watch(make(chan struct{}, 1))()
		for range 3 {
			r.Receive(wire.Chunk{Data: []byte("x")})
		}
		r.expectAfter(t, 0, "!xxx")
	})
}
