// Package uart simulates a serial line down to its signal, for tests of whatever must find a
// line's settings.
//
// A [Transmitter] turns bytes into a [Wave], and a [Receiver] samples the wave at its own rate
// and format. If the two differ, the receiver delivers the wrong bytes, framing errors, parity
// errors and breaks that hardware would. A [Port] joins the two in time, with a [Host] that keeps
// drawing or draws only at its start. Tests use it directly, or through the RFC 2217 [Server].
package uart

import (
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Wave is the level of one wire over time. The zero value is a wire that stays high.
type Wave struct {
	// StartsLow is the level before the first edge.
	StartsLow bool
	// Edges are the times at which the level changes, in ascending order.
	Edges []time.Duration
}

// High returns the level at a time. At an edge, it is the new level.
func (w *Wave) High(at time.Duration) bool { return w.highAfter(w.edgesUntil(at)) }

// Set gives the wave a level from a time on, which must not precede its last edge.
func (w *Wave) Set(at time.Duration, high bool) {
	if w.highAfter(len(w.Edges)) != high {
		w.Edges = append(w.Edges, at)
	}
}

// edgesUntil counts the edges up to and including a time.
func (w *Wave) edgesUntil(at time.Duration) int {
	n, _ := slices.BinarySearch(w.Edges, at+1)
	return n
}

func (w *Wave) highAfter(edges int) bool { return w.StartsLow == (edges%2 == 1) }

// nextFall returns the first falling edge at or after a time.
func (w *Wave) nextFall(from time.Duration) (at time.Duration, ok bool) {
	i := w.edgesUntil(from - 1)
	if !w.highAfter(i) {
		i++
	}
	if i >= len(w.Edges) {
		return 0, false
	}
	return w.Edges[i], true
}

// Transmitter is the sending half of a UART.
type Transmitter struct {
	// Port gives the rate, the format and the ninth bit, which is set for a marked chunk.
	Port wire.Port
	// Inverted swaps the levels, so that the wire rests low.
	Inverted bool
	// ClockError is how much too fast the clock runs: 0.02 is 2%, and -0.02 is 2% too slow.
	ClockError float64
	// Gap is a pause after each character.
	Gap time.Duration
}

// Wave returns a wave that rests until start, and then carries the chunks.
func (t Transmitter) Wave(start time.Duration, chunks ...wire.Chunk) *Wave {
	w := &Wave{StartsLow: t.Inverted}
	t.Send(w, start, chunks...)
	return w
}

// Send appends the chunks to w from a time on, and returns when the next character could start.
func (t Transmitter) Send(w *Wave, at time.Duration, chunks ...wire.Chunk) (end time.Duration) {
	rate := float64(t.Port.Baud) * (1 + t.ClockError)
	for _, c := range chunks {
		for _, b := range c.Data {
			levels := t.frame(b, c.Marked)
			for i, high := range levels {
				w.Set(at+bitTimes(float64(i), rate), high != t.Inverted)
			}
			at += bitTimes(float64(len(levels)), rate) + t.Gap
		}
	}
	return at
}

// frame returns the start bit, the data from the lowest bit up, any parity bit, and the stop bits.
func (t Transmitter) frame(b byte, marked bool) []bool {
	f := t.Port.Format
	levels := []bool{false}
	for i := range f.DataBits {
		levels = append(levels, b>>i&1 == 1)
	}
	if t.Port.NinthBit {
		levels = append(levels, marked)
	} else if f.Parity != wire.NoParity {
		levels = append(levels, parityBit(b, f))
	}
	return append(levels, slices.Repeat([]bool{true}, f.StopBits)...)
}

func parityBit(b byte, f wire.Format) bool {
	odd := bits.OnesCount(uint(b)&(1<<f.DataBits-1))%2 == 1
	return f.Parity == wire.MarkParity || f.Parity == wire.EvenParity && odd || f.Parity == wire.OddParity && !odd
}

func bitTimes(n, rate float64) time.Duration {
	return time.Duration(math.Round(n * float64(time.Second) / rate))
}
