package logic_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/logic"
	"github.com/faceplate-hmi/faceplate/internal/testkit/uart"
	"github.com/faceplate-hmi/faceplate/wire"
)

var sweep = flag.Int("sweep", 200, "the number of random signals in each sweep")

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

// TestSweepOfLines draws every setting and every defect at random.
func TestSweepOfLines(t *testing.T) {
	for seed := range uint64(*sweep) {
		r := rand.New(rand.NewPCG(seed, 1))
		baud := pick(r, 300, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
		format := pick(r, "8n1", "8n1", "8n2", "8e1", "8o1", "8e2", "7e1", "7o1", "7e2", "7n1", "7n2")
		tx := sender(baud, format)
		tx.Inverted, tx.ClockError = r.IntN(2) == 0, 0.08*r.Float64()-0.04
		bit := time.Second / time.Duration(baud)
		sample := time.Duration(float64(bit) / pick(r, 4.2, 5.3, 8.7, 26, 104))

		data := []byte(strings.Repeat(text, pick(r, 1, 1, 1, 8)))
		if r.IntN(2) == 0 {
			for i := range data {
				data[i] = byte(r.IntN(1 << tx.Port.Format.DataBits))
			}
		}
		w := tx.Wave(30 * bit)
		at := 30 * bit
		for rest := data; len(rest) > 0; {
			n := min(len(rest), 4+r.IntN(30))
			at = tx.Send(w, at, wire.Chunk{Data: rest[:n]}) + time.Duration(r.Int64N(int64(100*bit)))
			rest = rest[n:]
		}
		glitches := pick(r, 0, 0, 5)
		if bit < 8*sample {
			glitches = 0 // Next to an edge, one could not be told from the edge.
		}
		for i := range time.Duration(glitches) {
			addPulse(w, i*at/5+time.Duration(r.Int64N(int64(at/6))), bit/10)
		}
		late := r.IntN(3) == 0
		if late {
			w = startAt(w, 30*bit+time.Duration(r.Int64N(int64(20*bit))))
		}

		want := fmt.Sprintf("D0 %d %s", baud, format)
		if tx.Inverted {
			want += " inverted"
		}
		got, err := decode(uart.VCD(sample, w), logic.Options{})
		same := got.data["D0"] == string(data)
		if late {
			// The first three characters may be cut off. More may be wrong only with a warning.
			same = strings.HasSuffix(string(data), got.data["D0"]) && len(got.data["D0"]) >= len(data)-3 ||
				strings.Contains(got.warnings, "may begin") && strings.HasSuffix(got.data["D0"], string(data[8:]))
		}
		if err != nil || got.lines() != want || !same {
			t.Errorf("seed %d (%s, clock %+.3f, %.1f samples, %d glitches, late %v): found %q, same bytes %v, %v\n%s",
				seed, want, tx.ClockError, float64(bit)/float64(sample), glitches, late, got.lines(), same, err,
				got.warnings)
		}
	}
}

// otherSignals make the edges of signals that are no serial line, from a unit of time.
var otherSignals = map[string]func(r *rand.Rand, pulse func(units float64)){
	"clock": func(_ *rand.Rand, pulse func(float64)) { pulse(1) },
	"PWM":   func(r *rand.Rand, pulse func(float64)) { d := r.Float64(); pulse(1 + d); pulse(9 - d) },
	"noise": func(r *rand.Rand, pulse func(float64)) { pulse(r.ExpFloat64()) },
	"spikes": func(r *rand.Rand, pulse func(float64)) {
		pulse(0.5 + r.Float64())
		pulse(300 * r.ExpFloat64())
	},
	"synchronous data": func(r *rand.Rand, pulse func(float64)) {
		bits := 1.0
		for r.IntN(2) == 0 {
			bits++
		}
		pulse(bits)
	},
	"SPI clock": func(r *rand.Rand, pulse func(float64)) {
		for range 15 {
			pulse(1)
		}
		pulse(3 + 40*r.Float64())
	},
	"driver enable": func(r *rand.Rand, pulse func(float64)) {
		pulse(float64(10 * (1 + r.IntN(20))))
		pulse(20 + 500*r.Float64())
	},
}

func TestSweepOfOtherSignals(t *testing.T) {
	for name, signal := range otherSignals {
		for seed := range uint64(*sweep / 20) {
			r := rand.New(rand.NewPCG(seed, 2))
			unit := pick(r, 5e3, 8681, 26042, 1e5, 104167, 1e6)
			w := &uart.Wave{StartsLow: r.IntN(2) == 0, Edges: []time.Duration{time.Duration(50 * unit)}}
			for edges := pick(r, 150, 400, 1000); len(w.Edges) < edges; {
				signal(r, func(units float64) {
					w.Edges = append(w.Edges, w.Edges[len(w.Edges)-1]+time.Duration(units*unit))
				})
			}
			got, err := decode(uart.VCD(250, w), logic.Options{})
			if err == nil {
				t.Errorf("seed %d: %d edges of %s are taken for %s", seed, len(w.Edges), name, got.lines())
			}
		}
	}
}
