package logic

import (
	"math"
	"math/bits"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Each different character halves the chance that a pattern in the bits is an accident.
const (
	// valuesForParity make parity likelier than a ninth bit, which is rare.
	valuesForParity = 3
	// valuesToDecide are enough to choose among formats that give different bytes.
	valuesToDecide = 8
	// valuesToBeSure are enough to rule out that parity holds by accident.
	valuesToBeSure = 10
)

// format is the shape of a line's characters.
type format struct {
	wire.Format
	ninthBit bool
}

func (f format) String() string {
	if f.ninthBit {
		return f.Format.String() + " with a ninth bit"
	}
	return f.Format.String()
}

// length returns the number of bits between the start bit and the stop bit.
func (f format) length() int {
	if f.ninthBit || f.hasParity() {
		return f.DataBits + 1
	}
	return f.DataBits
}

func (f format) hasParity() bool { return f.Parity != wire.NoParity }

// parityError reports whether a character's bits break the format's parity.
func (f format) parityError(value uint16) bool {
	switch f.Parity {
	case wire.EvenParity:
		return bits.OnesCount16(value)%2 == 1
	case wire.OddParity:
		return bits.OnesCount16(value)%2 == 0
	case wire.MarkParity:
		return value>>f.DataBits == 0
	case wire.SpaceParity:
		return value>>f.DataBits == 1
	}
	return false
}

// sameButForStopBits reports whether a receiver treats two formats alike.
func (f format) sameButForStopBits(other format) bool {
	other.StopBits = f.StopBits
	return f == other
}

// lengths returns the lengths that the constraints allow, the most common first.
func (c constraints) lengths() []int {
	switch {
	case c.wantsNinthBit():
		return []int{maxLength}
	case c.format.DataBits > 0:
		return []int{format{Format: c.format}.length()}
	}
	return []int{8, 7, maxLength, 6, minLength}
}

// formatChoice is the format in which a line is read, and the others that fit it.
type formatChoice struct {
	format
	others []format
	// decided says that the evidence or economy prefers the format to the others.
	decided bool
}

// chooseFormat finds the format of a trace whose rate and polarity are known.
func (t *trace) chooseFormat(f framing, given constraints) formatChoice {
	if given.format.DataBits > 0 {
		return formatChoice{format: format{given.format, given.wantsNinthBit()}, decided: true}
	}
	trials := t.synchronized(f).fittingLengths(f, given)
	var fitting []format
	for _, result := range trials {
		fitting = append(fitting, result.formats(given, result == trials[0])...)
	}
	values := trials[0].distinctValues()

	// The order is that of what is common. With enough values, a format that explains the top
	// bit as parity or as a stop bit is better than one that leaves it to chance.
	choice := formatChoice{format: fitting[0]}
	explains := func(f format) bool { return f.DataBits == 7 && trials[0].count(1<<7) > 0 }
	if i := slices.IndexFunc(fitting, explains); i >= 0 && values >= valuesToDecide {
		choice.format = fitting[i]
	}
	certain := choice.hasParity() && choice.Parity != wire.SpaceParity && values >= valuesToBeSure
	for _, other := range fitting {
		if other != choice.format && (!certain || other.sameButForStopBits(choice.format)) {
			choice.others = append(choice.others, other)
		}
	}
	differs := func(f format) bool { return !f.sameButForStopBits(choice.format) }
	choice.decided = values >= valuesToDecide || !slices.ContainsFunc(choice.others, differs) ||
		choice.hasParity() && values >= valuesForParity
	return choice
}

// synchronized returns the trace without the first characters of each window that may begin
// within one. They can be misread without any error, and would then count against the true format.
func (t *trace) synchronized(f framing) *trace {
	const unsure, toSpare = 4, 24
	var windows []window
	for _, w := range t.windows {
		if w.edges[0] < w.from+f.duration() {
			var starts []float64
			skip, _ := w.firstEdge(f)
			w.receive(f, skip, func(c *character) { starts = append(starts, c.start) })
			if len(starts) >= toSpare {
				edges := between(w.edges, starts[unsure], math.Inf(1))
				w = window{from: math.Inf(-1), to: w.to, high: !f.inverted, edges: edges}
			} else if len(windows) > 0 {
				continue
			}
		}
		windows = append(windows, w)
	}
	return &trace{windows: windows}
}

// fittingLengths returns a trial of each length that fits as well as any, the most common first.
func (t *trace) fittingLengths(f framing, given constraints) []*trial {
	var trials []*trial
	var best *trial
	for _, f.length = range given.lengths() {
		result := t.try(f)
		trials = append(trials, result)
		if best == nil || result.cost < best.cost {
			best = result
		}
	}
	// On a line with pauses, a broken stop bit looks like a ninth bit that is seldom clear.
	const rare = 10
	brokenStops := best.length == maxLength && best.count(1<<8) > best.characters-best.characters/rare &&
		!best.holds(wire.EvenParity) && !best.holds(wire.OddParity)
	// The margin grows with the capture, so that one fault in hundreds of characters decides nothing.
	margin := costOfDoubt*float64(1+best.errors) + float64(best.characters)/rare
	return slices.DeleteFunc(trials, func(t *trial) bool {
		// A short pause costs less after a longer character, but is no evidence for one.
		fits := t.cost-t.startsCost <= best.cost-best.startsCost+margin
		return !fits && (!brokenStops || t.length != 8 || t.errors > best.errors+best.characters/rare)
	})
}

// formats returns those that fit the trial. needed says that no more common length fits.
func (t *trial) formats(given constraints, needed bool) []format {
	var shapes []format
	add := func(dataBits int, parity wire.Parity, ninthBit bool) {
		shapes = append(shapes, format{wire.Format{DataBits: dataBits, Parity: parity}, ninthBit})
	}
	if t.length < maxLength {
		add(t.length, wire.NoParity, false)
	}
	for _, parity := range []wire.Parity{wire.EvenParity, wire.OddParity} {
		if t.length >= 8 && !given.wantsNinthBit() && t.holds(parity) {
			add(t.length-1, parity, false)
		}
	}
	if t.length == maxLength && needed {
		refused := given.ninthBit != nil && !*given.ninthBit
		if refused && len(shapes) == 0 || t.count(1<<8) == 0 && !given.wantsNinthBit() {
			add(8, wire.SpaceParity, false)
		}
		if !refused {
			add(8, wire.NoParity, true)
		}
	}
	var formats []format
	for _, shape := range shapes {
		for _, shape.StopBits = range t.stopBits() {
			formats = append(formats, shape)
		}
	}
	return formats
}

// stopBits returns the numbers of stop bits that fit. Only characters that follow each other
// without a pause show the number, since a pause looks like more stop bits.
func (t *trial) stopBits() []int {
	total := 0
	for _, n := range t.spacings {
		total += n
	}
	const rare = 50
	one, two := t.spacings[t.length+2], t.spacings[t.length+3]
	switch {
	case one > total/rare:
		return []int{1}
	case two > max(1, total/rare):
		return []int{2}
	}
	return []int{1, 2}
}

// holds reports whether the last bit is a parity bit, apart from a few errors. A value counts
// only so many times, or a screen full of spaces would outvote the text on it.
func (t *trial) holds(parity wire.Parity) bool {
	const maxVotes, rare = 16, 10
	f := format{Format: wire.Format{DataBits: t.length - 1, Parity: parity}}
	var votes, errors int
	for value, n := range t.values {
		votes += min(int(n), maxVotes)
		if f.parityError(uint16(value)) {
			errors += min(int(n), maxVotes)
		}
	}
	return errors <= votes/rare
}

// count returns how many characters have a bit set.
func (t *trial) count(bit int) (total int) {
	for value, n := range t.values {
		if value&bit != 0 {
			total += int(n)
		}
	}
	return total
}

func (t *trial) distinctValues() (total int) {
	for _, n := range t.values {
		total += min(int(n), 1)
	}
	return total
}
