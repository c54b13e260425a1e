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
	cost       float64
	startsCost float64 // the part of the cost that is for the times of the characters

	characters, errors, glitches int
	breaks                       int // the errors in which the line stayed at space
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
		skip, _ := w.firstEdge(f)
		result.addWindow(w, skip)
	}
	return result
}

// receive runs a receiver over the window without its first edges, and returns its final state.
func (w window) receive(f framing, skip int, emit func(*character)) receiver {
	r := newReceiver(f, w.highAfter(skip), emit)
	for _, at := range w.edges[skip:] {
		r.edge(at)
	}
	r.finish(w.to)
	return r
}

// highAfter returns the level after a number of edges.
func (w window) highAfter(edges int) bool { return w.high != (edges%2 == 1) }

// addWindow adds a window without its first edges.
func (t *trial) addWindow(w window, skip int) {
	if startsInSpace := w.high == t.inverted; startsInSpace || skip > 0 {
		t.cost += costOfPart
	}
	t.previous, t.spacing = math.Inf(-1), 0
	r := w.receive(t.framing, skip, t.add)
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
		if c.edges == 0 {
			t.breaks++
		}
		t.cost += costOfError + costOfEdge*float64(c.edges+2)
		t.previous, t.run = math.Inf(-1), 0
		return
	}
	t.values[c.bits]++
	if t.format.parityError(c.bits) {
		t.cost += costOfPart
	}
	start := t.addStart(c.start)
	t.startsCost += start
	t.cost += costOfData + start + costOfMisfit*c.misfit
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
// within says that the window may well begin within a character, even if none is to be skipped.
func (w window) firstEdge(f framing) (skip int, within bool) {
	const edgesToJudgeBy = 96
	if len(w.edges) > edgesToJudgeBy {
		w.to, w.edges = w.edges[edgesToJudgeBy], w.edges[:edgesToJudgeBy]
	}
	early := min(len(between(w.edges, w.from, w.from+f.duration()-f.bit)), f.length+1)
	if early == 0 {
		return 0, false
	}
	cost := func(skip int) float64 {
		t := trial{framing: f}
		t.addWindow(w, skip)
		return t.cost
	}
	lowest := math.Inf(1)
	for n := 1; n <= early; n++ {
		if atSpace := w.highAfter(n) == f.inverted; atSpace {
			continue
		}
		if c := cost(n); c < lowest {
			skip, lowest = n, c
		}
	}
	saved := cost(0) - lowest
	if saved > costOfDoubt {
		return skip, true
	}
	return 0, saved > -costOfDoubt || w.high == f.inverted
}

// measuredBit returns the length of a bit that fits the sound characters best.
func (t *trial) measuredBit() float64 {
	if t.squares == 0 {
		return t.bit
	}
	return t.products / t.squares
}
