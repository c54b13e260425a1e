package host_test

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

type versioned interface {
	Version(context.Context) (string, error)
}

func TestRedrawAfterTheResetByte(t *testing.T) {
	withFixture(t, "apt1000g", func(s *fixture) {
		s.ok(s.Show(s.t.Context(), "Ready"))
		s.shows("Ready")
		s.emulated.PowerCycle()
		s.settle()
		s.shows("Ready")
	})
}

func TestRedrawForEachPeer(t *testing.T) {
	bus := host.NewBus("tcp-listen://127.0.0.1:0", host.Options{})
	defer bus.Close()
	p, err := bus.Open(t.Context(), "qterm2")
	if err != nil {
		t.Fatal(err)
	}
	if err := p.Show(t.Context(), "Ready"); !errors.Is(err, line.ErrNoPeer) {
		t.Fatalf("got %v with no peer", err)
	}
	for range 2 {
		conn, err := net.Dial("tcp", strings.TrimPrefix(bus.Address(), "tcp://"))
		if err != nil {
			t.Fatal(err)
		}
		emulated := faceplatetest.New(t, "qterm2")
		go func() { _, _ = io.Copy(emulated, conn) }()
		emulated.WaitForRow(0, "Ready")
		conn.Close()
	}
}

// onPipe runs test with a driver on a pipe, whose other end the test reads and writes.
func onPipe(t *testing.T, model string, test func(*testing.T, host.Panel, net.Conn)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		hostEnd, panelEnd := net.Pipe()
		bus := host.NewBusOn(hostEnd, host.Options{})
		defer bus.Close()
		p, err := bus.Open(t.Context(), model)
		if err != nil {
			t.Fatal(err)
		}
		test(t, p, panelEnd)
	})
}

func TestXOFFHoldsOutputUntilXON(t *testing.T) {
	onPipe(t, "qterm2", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
		go func() { _, _ = io.Copy(io.Discard, panelEnd) }()
		_, _ = panelEnd.Write([]byte{wire.XOFF})
		synctest.Wait()
		start := time.Now()
		time.AfterFunc(time.Second, func() { _, _ = panelEnd.Write([]byte{wire.XON}) })
		if err := p.Beep(t.Context()); err != nil || time.Since(start) < time.Second || len(p.Keys()) > 0 {
			t.Errorf("got %v after %v, and %d keys", err, time.Since(start), len(p.Keys()))
		}
	})
}

func TestSilenceSaysWhatToCheck(t *testing.T) {
	for _, model := range []string{"qterm2", "qtp-c4"} {
		onPipe(t, model, func(t *testing.T, p host.Panel, panelEnd net.Conn) {
			go func() { _, _ = io.Copy(io.Discard, panelEnd) }()
			_, err := p.(versioned).Version(t.Context())
			if !errors.Is(err, host.ErrNoAnswer) || !strings.Contains(err.Error(), "check that the "+model) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestABlockedStreamObeysTheContext(t *testing.T) {
	onPipe(t, "kube", func(t *testing.T, p host.Panel, _ net.Conn) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if err := p.Show(ctx, "x"); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v", err)
		}
	})
}

// queryKnownValue makes a query with a known answer.
func (s *fixture) queryKnownValue(ctx context.Context) error {
	var got, want byte
	var err error
	switch p := s.Panel.(type) {
	case *host.QTERM:
		want = 'R'
		got, err = p.CharacterAt(ctx, 0, 0)
	case *host.QTP:
		want = 'P'
		got, err = p.Presence(ctx)
	case *host.APT:
		err = p.Ping(ctx)
	}
	if err == nil && got != want {
		s.t.Errorf("the answer is %q, not %q", got, want)
	}
	return err
}

func TestKeysAndAnswersStayApart(t *testing.T) {
	for _, setUp := range []string{"qterm2", "qtp-c4", "qtp-c4 mode=master-slave", "apt1000g"} {
		withFixture(t, setUp, func(s *fixture) {
			s.ok(s.Show(s.t.Context(), "Ready"))
			if p, ok := s.Panel.(*host.QTP); ok {
				s.ok(p.SetPresence(s.t.Context(), 'P'))
			}
			key := s.keyWith("5")
			for moment := time.Duration(0); moment < 40*time.Millisecond; moment += 500 * time.Microsecond {
				s.settle()
				s.ok(s.pressDuring(moment, key, func() error { return s.queryKnownValue(s.t.Context()) }))
				if got := s.receivedKeys(); got != "5" {
					s.t.Fatalf("a key %v into a query gave %q", moment, got)
				}
				ctx, cancel := context.WithTimeout(s.t.Context(), moment)
				_ = s.queryKnownValue(ctx)
				cancel()
				if got := s.receivedKeys(); got != "" {
					s.t.Fatalf("a query that was given up after %v gave the keys %q", moment, got)
				}
			}
		})
	}
}

func TestACancelledDrawingIsRepaired(t *testing.T) {
	for _, setUp := range everyMode {
		withFixture(t, setUp, func(s *fixture) {
			_, cols := s.Size()
			for moment := time.Millisecond; moment < 150*time.Millisecond; moment += 7 * time.Millisecond {
				ctx, cancel := context.WithTimeout(s.t.Context(), moment)
				_ = s.Show(ctx, strings.Repeat("§#", cols), strings.Repeat("x", cols))
				cancel()
				s.ok(s.Show(s.t.Context(), "#1"))
				s.shows("#1")
			}
		})
	}
}

func TestCloseDuringUse(t *testing.T) {
	for _, setUp := range everyMode {
		withFixture(t, setUp, func(s *fixture) {
			var users sync.WaitGroup
			for _, text := range []string{"one", "two", "three"} {
				users.Go(func() {
					var err error
					for ; err == nil; time.Sleep(time.Millisecond) {
						err = s.Show(s.t.Context(), text)
					}
					if !errors.Is(err, host.ErrClosed) {
						s.t.Errorf("got %v", err)
					}
				})
			}
			keys := s.Keys()
			time.Sleep(300 * time.Millisecond)
			s.ok(s.Close())
			users.Wait()
			if _, open := <-keys; open {
				s.t.Error("the keys are still open")
			}
		})
	}
}

// sharedLine joins panels as an RS-485 cable does.
type sharedLine struct {
	io.ReadCloser
	io.Writer
}

func TestUnitsShareABus(t *testing.T) {
	for model, mode := range map[string]string{"qterm4": "mode=multidrop", "qtp-c4": "mode=master-slave"} {
		synctest.Test(t, func(t *testing.T) {
			addresses := []string{"address=11", "address=12"}
			if model == "qtp-c4" {
				addresses = []string{"address=0x80", "address=0x81"}
			}
			answers, answer := io.Pipe()
			var units []*faceplatetest.Panel
			for _, address := range addresses {
				unit := faceplatetest.New(t, model, mode, address, "timing=real")
				defer unit.Close()
				go func() { _, _ = io.Copy(answer, unit) }()
				units = append(units, unit)
			}
			bus := host.NewBusOn(sharedLine{answers, io.MultiWriter(units[0], units[1])}, host.Options{})
			defer bus.Close()
			for _, address := range addresses {
				p, err := bus.Open(t.Context(), model, mode, address)
				if err == nil {
					p.Keys()
					err = p.Show(t.Context(), address)
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			for i, unit := range units {
				unit.WaitForRow(0, addresses[i])
				unit.NoWarnings()
			}
		})
	}
}

func TestAMissingXONFailsOnlyOneOperation(t *testing.T) {
	onPipe(t, "qterm2", func(t *testing.T, p host.Panel, panelEnd net.Conn) {
		go func() { _, _ = io.Copy(io.Discard, panelEnd) }()
		_, _ = panelEnd.Write([]byte{wire.XOFF})
		synctest.Wait()
		first, second := p.Beep(t.Context()), p.Beep(t.Context())
		if !errors.Is(first, host.ErrNoAnswer) || second != nil {
			t.Errorf("got %v, and then %v", first, second)
		}
	})
}

func TestAPeriodicRedrawWaitsWhileKeysAreEchoed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const interval = 5 * time.Second
		emulated := faceplatetest.New(t, "apt1000g", "echo=on")
		bus := host.NewBusOn(emulated, host.Options{Redraw: interval})
		defer bus.Close()
		p, err := bus.Open(t.Context(), "apt1000g", "echo=on")
		if err == nil {
			err = p.Show(t.Context(), "PIN:")
		}
		if err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Second) // the reset byte of its power-on causes a drawing
		emulated.Press("5")
		for _, want := range []string{"PIN:5", "PIN:"} {
			time.Sleep(interval)
			if got := strings.TrimSpace(emulated.Snapshot().Rows[0]); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	})
}
