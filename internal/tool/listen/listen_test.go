package listen

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

var reporting = uart.Adapter{Errors: uart.Reported}

func TestAnswers(t *testing.T) {
	for want, c := range map[string]trial{
		"qterm2": {baud: 9600, format: "8n1", traffic: "qterm"},
		"qterm2 --set baud=2400 --set format=7e1": {baud: 2400, format: "7e1", traffic: "qterm"},
		"qterm2 --set baud=1200 --set format=8o1": {baud: 1200, format: "8o1", traffic: "qterm"},
		"apt1000g": {baud: 19200, format: "8e1", traffic: "apt"},
		"cannot tell: a foreign protocol, Modbus RTU": {baud: 19200, format: "8e1", traffic: "modbus"},
		"cannot tell: a foreign protocol, NMEA 0183":  {baud: 4800, format: "8n1", traffic: "nmea"},
		"cannot tell: inverted levels at 9600 baud":   {baud: 9600, format: "8n1", traffic: "qterm", inverted: true},
	} {
		for _, c.every = range []time.Duration{0, redrawInterval} {
			for _, c.adapter.Errors = range []uart.Errors{uart.Reported, uart.Zeroed} {
				f := c.run(t)
				if c.grade(f) != right || f.Headline() != want {
					t.Errorf("%v, every %v: %s: %q at %v, want %q", c, c.every, c.grade(f), f.Headline(), f.Line, want)
				}
			}
		}
	}
}

func TestAPortWithoutErrorsClaimsNoFormat(t *testing.T) {
	for _, format := range []string{"8n2", "8e1", "8o1"} {
		f := trial{baud: 9600, format: format, traffic: "qterm", every: redrawInterval}.run(t)
		if f.Headline() != "qterm2" || f.Line.Format != "" || !slices.Contains(f.Notes, noteNoErrors) ||
			!slices.Equal(f.Line.Formats, []string{"8n2", "8e1", "8o1"}) {
			t.Errorf("%s: %q at %v, with the notes %q", format, f.Headline(), f.Line, f.Notes)
		}
	}
}

func TestASecondStopBitShowsIn8N2(t *testing.T) {
	f := trial{baud: 9600, format: "8n2", traffic: "qtp", every: redrawInterval, adapter: reporting}.run(t)
	if f.Line.Format != "8n2" {
		t.Errorf("got %v", f.Line)
	}
}

func TestAMasterThatMostlyPolls(t *testing.T) {
	for _, baud := range []int{1200, 9600, 19200, 38400} {
		host := trial{baud: baud, format: ninth, traffic: "qtp", every: 40 * time.Millisecond}.host()
		draw := host.Draw
		host.Draw = func(n int) []wire.Chunk { return draw(n)[:1+(n%12)/11] }
		f := find(t, host, reporting, 0)
		isAddress := func(c wire.Chunk) bool { return c.Marked && c.Data[0] == 0x80 }
		if f.Line == nil || f.Line.Baud != baud || !f.Line.NinthBit || !slices.ContainsFunc(f.Data, isAddress) {
			t.Errorf("%d baud: got %v", baud, f.Line)
		}
	}
}

func TestANinthBitAtTheFirstRateTakesThreeRestartsAtMost(t *testing.T) {
	for _, errors := range []uart.Errors{uart.Reported, uart.PerPacket, uart.Zeroed} {
		for seed := range uint64(6) {
			c := trial{baud: firstRate, format: ninth, traffic: "qtp", seed: seed}
			c.adapter.Errors = errors
			f := c.run(t)
			if c.grade(f) != right {
				t.Errorf("%v: got %v after %d restarts", c, f.Line, f.restarts)
			}
		}
	}
}

func TestUnusualHosts(t *testing.T) {
	sends := func(text string) func(int) []wire.Chunk {
		return func(int) []wire.Chunk { return []wire.Chunk{{Data: []byte(text)}} }
	}
	for name, change := range map[string]func(*uart.Host){
		"14400 baud":  func(h *uart.Host) { h.Port.Baud = 14400 },
		"28800 baud":  func(h *uart.Host) { h.Port.Baud = 28800 },
		"230400 baud": func(h *uart.Host) { h.Port.Baud = 230400 },
		"gaps":        func(h *uart.Host) { h.Gap = 2 * time.Millisecond },
		"seldom":      func(h *uart.Host) { h.Every = 5 * time.Second },
		"one value":   func(h *uart.Host) { h.Draw = sends("\x1bIAM61.5") },
		"blanks":      func(h *uart.Host) { h.Port.Baud, h.Draw = 4800, sends("                    Ready   to start") },
		"binary": func(h *uart.Host) {
			h.Draw = sends("\xaa\x55\x10\x02\x91\xc3\x07\x00\x1f\xe2\x84\x03\xb9\x15\xf1\x0e\xd6\x08")
		},
		"Cyrillic": func(h *uart.Host) {
			h.Draw = sends("\x8d\xa0\xe1\xae\xe1 2 \xe0\xa0\xa1\xae\xe2\xa0\xa5\xe2, \xac\xa0\xe1\xab\xae 61\r\n")
		},
	} {
		host := trial{baud: 9600, format: "8n1", traffic: "qterm", every: redrawInterval}.host()
		change(&host)
		f := find(t, host, reporting, 0)
		if f.Line == nil || f.Line.Baud != host.Port.Baud || f.Line.Format != "8n1" && f.Line.Format != "8n2" {
			t.Errorf("%s: got %v", name, f.Line)
		}
	}
}

func TestAPortThatCannotGoFast(t *testing.T) {
	for _, fastest := range []int{19200, 38400} {
		c := trial{baud: 9600, format: "7n1", traffic: "qterm", every: redrawInterval, adapter: reporting}
		c.adapter.MaxBaud = fastest
		f := c.run(t)
		if c.grade(f) != right {
			t.Errorf("up to %d baud: got %v", fastest, f.Line)
		}
	}
}

func TestSilentLine(t *testing.T) {
	glitch := trial{baud: 50, format: "8n1"}.host()
	glitch.Draw = func(int) []wire.Chunk { return []wire.Chunk{{Data: []byte{0}}} }
	for _, host := range []uart.Host{{}, glitch} {
		f := find(t, host, reporting, 0)
		if f.Inconclusive.Reason != Silent || f.Line != nil || f.restarts == 0 {
			t.Errorf("got %q at %v after %d restarts", f.Headline(), f.Line, f.restarts)
		}
	}
}

func TestProgressAndAnEarlyStop(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		port := uart.NewPort(trial{baud: 9600, format: "8n1", traffic: "qterm"}.host(), uart.Adapter{})
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var asked []int
		outcome, err := Run(ctx, port, func(p Progress) {
			if !p.Waiting || p.Restarts == len(asked) {
				return
			}
			asked = append(asked, p.Trying.Baud)
			if p.Best != nil {
				cancel()
			}
			port.Restart()
		})
		if err != nil || outcome.Headline() != "qterm2" || !slices.Equal(asked, []int{38400, 9600, 9600}) {
			t.Errorf("got %q and %v after restarts at %v", outcome.Headline(), err, asked)
		}
		if outcome.Line.Format != "" {
			t.Errorf("the format is claimed without the last restart: %v", outcome.Line)
		}
	})
}

// A scriptedPort delivers whatever read returns, every 10 ms.
type scriptedPort struct {
	fixed bool
	read  func() ([]wire.Chunk, error)
}

func (p scriptedPort) Adjustable() bool        { return !p.fixed }
func (scriptedPort) Configure(wire.Port) error { return nil }

func (p scriptedPort) Read(context.Context) ([]wire.Chunk, error) {
	time.Sleep(10 * time.Millisecond)
	return p.read()
}

func runScripted(t *testing.T, port scriptedPort) (outcome Outcome, err error) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), DefaultTimeout)
		defer cancel()
		outcome, err = Run(ctx, port, func(Progress) {})
	})
	return outcome, err
}

func TestRandomBytesAreNoise(t *testing.T) {
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 0))
		o, err := runScripted(t, scriptedPort{read: func() ([]wire.Chunk, error) {
			return []wire.Chunk{{Data: []byte{byte(r.Uint32())}, Marked: seed%2 == 0 && r.IntN(2) == 0}}, nil
		}})
		if err != nil || o.Line != nil || o.Inconclusive.Reason != detect.Noise {
			t.Errorf("seed %d: got %q at %v, and %v", seed, o.Headline(), o.Line, err)
		}
	}
}

func TestLineWithoutSettings(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	o, err := runScripted(t, scriptedPort{fixed: true, read: func() ([]wire.Chunk, error) {
		return []wire.Chunk{{Data: []byte(screens["qterm"](r))}}, nil
	}})
	if err != nil || o.Headline() != "qterm2" || o.Line != nil || len(o.Notes) != 1 {
		t.Errorf("got %q at %v with the notes %q, and %v", o.Headline(), o.Line, o.Notes, err)
	}
}

func TestAPortThatFails(t *testing.T) {
	unplugged := errors.New("unplugged")
	_, err := runScripted(t, scriptedPort{read: func() ([]wire.Chunk, error) { return nil, unplugged }})
	if !errors.Is(err, unplugged) {
		t.Errorf("got %v", err)
	}
}
