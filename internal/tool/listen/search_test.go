package listen

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

var rounds = flag.Int("rounds", 0, "how often to go through every rate and format; 0 takes a quarter of them")

const ninth = "ninth"

var (
	testRates   = []int{150, 300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200}
	testFormats = []string{
		"8n1", "8e1", "8o1", "8n2", "8e2", "8o2", "7n1", "7e1", "7o1", "7n2", "7e2", "7o2", ninth,
	}
)

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

func row(r *rand.Rand) string {
	label := pick(r, "Coffee", "TOTAL", "Change due", "Oil temp", "Pump 2", "ALARM low air", "Batch", "Speed rpm")
	return fmt.Sprintf("%-13s%4d.%02d", label, r.IntN(1000), r.IntN(100))
}

// screens are what hosts send for one drawing, spelled as in the manuals.
var screens = map[string]func(*rand.Rand) string{
	"kube":  func(r *rand.Rand) string { return "\x1b@\x0c" + row(r) + "\x1f$\x01\x02" + row(r) },
	"qterm": func(r *rand.Rand) string { return "\x1bE" + row(r) + "\x1bIB@" + row(r) + "\x1bK" },
	"qtp":   func(r *rand.Rand) string { return "\x1bY  " + row(r) + "\x1bY! " + row(r) + "\x1bK" },
	"apt":   func(r *rand.Rand) string { return "\x0c" + row(r) + "\x10 \"" + row(r) + "\x1bS" },
	"text":  func(r *rand.Rand) string { return row(r) + "\r\n" + row(r) + "\r\n" },
	"nmea": func(*rand.Rand) string {
		return "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n"
	},
	"modbus": func(*rand.Rand) string {
		return "\x01\x03\x00\x00\x00\x0a\xc5\xcd\x11\x03\x00\x6b\x00\x03\x76\x87\x11\x06\x00\x01\x00\x03\x9a\x9b"
	},
}

// A trial is one search on a simulated line.
type trial struct {
	baud            int
	format, traffic string
	inverted        bool
	clockError      float64
	every           time.Duration
	adapter         uart.Adapter
	seed            uint64
}

func (c trial) String() string {
	return fmt.Sprintf("%s at %d %s, errors %v, resync %v, drops breaks %v, seed %d",
		c.traffic, c.baud, c.format, c.adapter.Errors, c.adapter.Resync, c.adapter.DropsBreaks, c.seed)
}

func (c trial) host() uart.Host {
	port := wire.Port{Baud: c.baud, Format: wire.Format8N1, NinthBit: c.format == ninth}
	if !port.NinthBit {
		port.Format, _ = wire.ParseFormat(c.format)
	}
	return uart.Host{
		Transmitter: uart.Transmitter{Port: port, Inverted: c.inverted, ClockError: c.clockError},
		Every:       c.every,
		Draw: func(n int) []wire.Chunk {
			text := wire.Chunk{Data: []byte(screens[c.traffic](rand.New(rand.NewPCG(c.seed, uint64(n)))))}
			if port.NinthBit {
				return []wire.Chunk{{Data: []byte{0x80 | byte(c.seed%3)}, Marked: true}, text}
			}
			return []wire.Chunk{text}
		},
	}
}

type finding struct {
	Outcome
	took     time.Duration
	restarts int
}

func (c trial) run(t *testing.T) finding { return find(t, c.host(), c.adapter, c.seed) }

// find searches in virtual time, with a user who restarts the machine a second after each request.
func find(t *testing.T, host uart.Host, adapter uart.Adapter, seed uint64) (f finding) {
	synctest.Test(t, func(t *testing.T) {
		port := uart.NewPort(host, adapter)
		time.Sleep(time.Duration(seed%1000) * time.Millisecond)
		ctx, cancel := context.WithTimeout(t.Context(), DefaultTimeout)
		defer cancel()
		began := time.Now()
		var err error
		f.Outcome, err = Run(ctx, port, func(p Progress) {
			if p.Waiting && p.Restarts > f.restarts {
				f.restarts++
				time.AfterFunc(time.Second, port.Restart)
			}
		})
		f.took = time.Since(began)
		if err != nil || len(port.Written()) > 0 {
			t.Errorf("the error is %v, and the port has sent %q", err, port.Written())
		}
	})
	return f
}

// trials returns every rate with every format, on ports and with traffic that the seed picks.
func trials(every time.Duration, errors ...uart.Errors) (all []trial) {
	r := rand.New(rand.NewPCG(1, uint64(every)))
	for range max(*rounds, 1) {
		for _, baud := range testRates {
			for _, format := range testFormats {
				c := trial{
					baud: baud, format: format, every: every, seed: r.Uint64N(1e6), clockError: 0.04*r.Float64() - 0.02,
					traffic: pick(r, "kube", "qterm", "qtp", "apt", "text", "nmea", "modbus"),
					adapter: uart.Adapter{Errors: pick(r, errors...)},
				}
				if format == ninth {
					c.traffic = "qtp"
				} else if c.traffic == "modbus" && format[0] == '7' {
					c.traffic = "text"
				}
				all = append(all, c)
			}
		}
	}
	if *rounds == 0 {
		r.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		return all[:len(all)/4]
	}
	return all
}

// A grade says how good a finding is.
type grade string

const (
	right   grade = "right"
	slow    grade = "right, but past the limit"
	partial grade = "incomplete" // it claims nothing false
	wrong   grade = "wrong"
)

func (c trial) grade(f finding) grade {
	g := c.gradeLine(f)
	if g == right && !c.inverted && !c.hasSent(f.Data) {
		return wrong
	}
	if g == right && (f.restarts > 3 || c.every > 0 && (f.took > 15*time.Second || f.restarts > 0)) {
		return slow
	}
	return g
}

func (c trial) gradeLine(f finding) grade {
	// A receiver checks only the first stop bit, and a port that hides errors sees no bit after the eighth.
	fits := func(format string) bool {
		return format == c.format || c.format[2] == '2' && format == c.format[:2]+"1" ||
			c.format == ninth && (format == "8n2" || strings.Contains(format, "ninth bit"))
	}
	hidden := c.adapter.Errors == uart.Ignored && (c.format == ninth || c.format[0] == '8' && c.format != "8n1")
	switch l := f.Line; {
	case l == nil:
		return partial
	case l.Baud != c.baud || l.Inverted && !c.inverted:
		return wrong
	case l.Inverted:
		return right
	case l.Format == "" && len(l.Formats) == 0:
		return partial
	case c.inverted, l.Format == "" && !slices.ContainsFunc(l.Formats, fits):
		return wrong
	case l.Format == "" && hidden:
		return right
	case l.Format == "":
		return partial
	case hidden || l.NinthBit != (c.format == ninth) || !l.NinthBit && !fits(l.Format):
		return wrong
	}
	return right
}

// hasSent reports whether data holds a run of what the host draws.
func (c trial) hasSent(data []wire.Chunk) bool {
	var sent, got []byte
	for n := range 40 {
		for _, chunk := range c.host().Draw(n) {
			sent = append(sent, chunk.Data...)
		}
	}
	for _, chunk := range data {
		got = append(got, chunk.Data...)
	}
	for part := range slices.Chunk(got, 10) {
		if len(part) == 10 && bytes.Contains(sent, part) {
			return true
		}
	}
	return false
}

// survey runs the trials, and logs how they went. Wrong settings give bytes that are random in effect,
// so a few lines may go wrong: leastRight is the share that must not.
func survey(t *testing.T, all []trial, leastRight float64) {
	var times []time.Duration
	grades, restarts := map[grade]float64{}, map[int]int{}
	for _, c := range all {
		f := c.run(t)
		g := c.grade(f)
		if g != right {
			t.Logf("%s: %v: %v after %v and %d restarts", g, c, f.Line, f.took, f.restarts)
		}
		times = append(times, f.took)
		grades[g]++
		restarts[f.restarts]++
	}
	slices.Sort(times)
	n := len(all)
	t.Logf("%d lines: %v; median %v, worst %v; by restarts %v", n, grades, times[n/2], times[n-1], restarts)
	if grades[right] < math.Floor(leastRight*float64(n)) || grades[wrong] > math.Ceil(0.02*float64(n)) {
		t.Error("too many lines were not found")
	}
}

const redrawInterval = 500 * time.Millisecond

func TestEveryRateAndFormat(t *testing.T) {
	for _, c := range []struct {
		name       string
		every      time.Duration
		errors     []uart.Errors
		change     func(*trial)
		leastRight float64
	}{
		{"redraws, errors reported", redrawInterval, []uart.Errors{uart.Reported, uart.PerPacket}, nil, 0.98},
		{"redraws, errors zeroed", redrawInterval, []uart.Errors{uart.Zeroed, uart.ParityOnly}, nil, 0.92},
		{"redraws, errors ignored", redrawInterval, []uart.Errors{uart.Ignored}, nil, 0.95},
		{"start, errors reported", 0, []uart.Errors{uart.Reported, uart.PerPacket}, nil, 0.9},
		{"start, errors zeroed", 0, []uart.Errors{uart.Zeroed}, nil, 0.85},
		{"start, errors ignored", 0, []uart.Errors{uart.Ignored}, nil, 0.9},
		{"inverted, redraws", redrawInterval, someErrors, func(c *trial) { c.inverted = true }, 0.65},
		{"inverted, start", 0, someErrors, func(c *trial) { c.inverted = true }, 0.85},
		{"drops breaks", redrawInterval, someErrors, func(c *trial) { c.adapter.DropsBreaks = true }, 0.92},
		{"resyncs", redrawInterval, []uart.Errors{uart.Reported}, func(c *trial) { c.adapter.Resync = true }, 0.9},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			all := trials(c.every, c.errors...)
			for i := range all {
				if c.change != nil {
					c.change(&all[i])
				}
			}
			survey(t, all, c.leastRight)
		})
	}
}

var someErrors = []uart.Errors{uart.Ignored, uart.Reported, uart.Zeroed}
