package logic

import "math"

// A trial's cost is roughly the number of bits that it takes to describe the edges, given the
// framing. So the right framing has the lowest cost: too high a rate needs more characters, and
// too low a rate or the wrong polarity leaves edges unexplained.
const (
	costOfData      = 8 // a character's value
	costOfNextStart = 1 // a start at a time that could be foreseen
	costOfStart     = 6 // a start at any other time
	costOfEdge      = 7 // an edge that is no part of a sound character
	costOfError     = 6 // a framing error, on top of its edges
	costOfMisfit    = 0.7
	// costOfPart is that of a character of which a window has only the start or the end.
	costOfPart = costOfData + costOfStart
	// costOfDoubt is the least difference that decides between two readings.
	costOfDoubt = 4
)

const (
	minLength = 5
	maxLength = 9
	// maxSpacing is the longest character, in bits: a start bit, the longest length, two stop bits.
	maxSpacing = 1 + maxLength + 2
)

// trial is the result of receiving a trace with one framing.
type trial struct {
	framing
	cost float64

	characters, errors, glitches int
	// A sound character has a stop bit, and all its edges in their places.
	sound, run, longestRun int
	edges                  int // those within sound characters
	varied                 int // sound characters with more than one pulse
	products, squares      float64

	values   [1 << maxLength]uint16 // how often each came without a framing error
	spacings [maxSpacing + 2]int    // from start to start, in bits; the last counts the longer ones

	previous, spacing float64 // the latest start, and its distance from the one before in bits
}

// try receives a trace with a framing.
func (t *trace) try(f framing) *trial {
	result := &trial{framing: f}
	for _, w := range t.windows {
		result.receive(w, w.firstEdge(f))
	}
	return result
}

// receive adds a window to the trial, without its first edges.
func (t *trial) receive(w window, skip int) {
	if startsInSpace := w.high == t.inverted; startsInSpace || skip > 0 {
		t.cost += costOfPart
	}
	t.previous, t.spacing = math.Inf(-1), 0
	r := newReceiver(t.framing, w.high != (skip%2 == 1), t.add)
	for _, at := range w.edges[skip:] {
		r.edge(at)
	}
	r.finish(w.to)
	if r.busy {
		t.cost += costOfPart + float64(r.char.edges) + costOfMisfit*r.char.misfit
	}
	t.glitches += r.glitches
	t.cost += float64(r.glitches) * 2 * costOfEdge
}

func (t *trial) add(c *character) {
	t.characters++
	if c.framingError {
		t.errors++
		t.cost += costOfError + costOfEdge*float64(c.edges+2)
		t.previous, t.run = math.Inf(-1), 0
		return
	}
	t.values[c.bits]++
	t.cost += costOfData + t.addStart(c.start) + costOfMisfit*c.misfit
	if c.offGrid {
		t.run = 0
		return
	}
	t.sound++
	t.run++
	t.longestRun = max(t.longestRun, t.run)
	t.edges += c.edges
	if c.edges > 1 {
		t.varied++
	}
	t.products += c.products
	t.squares += c.squares
}

// addStart notes a character's start, and returns its cost. A start can be foreseen if it
// follows one or two stop bits, or the same pause as the last.
func (t *trial) addStart(at float64) float64 {
	spacing := (at - t.previous) / t.bit
	bits := int(min(spacing+0.5, maxSpacing+1))
	foreseen := bits <= t.length+3 || math.Abs(spacing-t.spacing) < maxEdgeError
	if !math.IsInf(spacing, 0) {
		t.spacings[bits]++
	}
	t.previous, t.spacing = at, spacing
	if foreseen {
		return costOfNextStart
	}
	return costOfStart
}

// firstEdge returns how many edges belong to a character that began before the window. A
// receiver that took one of them for a start bit would misread the characters that follow.
func (w window) firstEdge(f framing) int {
	const edgesToJudgeBy = 96
	if len(w.edges) > edgesToJudgeBy {
		w.to, w.edges = w.edges[edgesToJudgeBy], w.edges[:edgesToJudgeBy]
	}
	cost := func(skip int) float64 {
		t := trial{framing: f}
		t.receive(w, skip)
		return t.cost
	}
	best, lowest := 0, math.Inf(1)
	for skip := 1; skip <= min(len(w.edges), f.length+1) && w.edges[skip-1] < w.from+f.duration()-f.bit; skip++ {
		if atMark := (w.high != f.inverted) != (skip%2 == 1); !atMark {
			continue
		}
		if math.IsInf(lowest, 1) {
			lowest = cost(0) - costOfDoubt
		}
		if c := cost(skip); c < lowest {
			best, lowest = skip, c
		}
	}
	return best
}

// measuredBit returns the length of a bit that fits the sound characters best.
func (t *trial) measuredBit() float64 {
	if t.squares == 0 {
		return t.bit
	}
	return t.products / t.squares
}
