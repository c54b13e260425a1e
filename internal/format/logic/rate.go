package logic

import (
	"cmp"
	"math"
	"slices"
)

var standardRates = []int{
	50, 75, 110, 150, 300, 600, 1200, 1800, 2400, 4800, 7200, 9600, 14400, 19200, 28800, 31250, 38400, 57600,
	76800, 115200, 230400, 250000, 460800, 500000, 921600, 1000000, 1500000, 2000000, 3000000,
}

const (
	// maxClockError is how far a rate may lie from a standard one and still count as it.
	maxClockError = 0.055
	// costOfOddRate is added for any other rate, which is less likely and takes more to describe.
	costOfOddRate = 16
	// minSamplesPerBit is the fewest with which edges can be told from their neighbours' places.
	minSamplesPerBit = 2.5
	// The rates that are looked for.
	minBaud, maxBaud = 40, 1e9
)

// nominalRate returns the standard rate that a bit's length is near to, or else its own rate.
func nominalRate(bit float64) (baud int, standard bool) {
	nearest := slices.MinFunc(standardRates, func(a, b int) int {
		return cmp.Compare(math.Abs(clockError(bit, a)), math.Abs(clockError(bit, b)))
	})
	if math.Abs(clockError(bit, nearest)) <= maxClockError {
		return nearest, true
	}
	return int(math.Round(1 / bit)), false
}

// clockError returns how much too fast a clock runs: 0.02 is 2%.
func clockError(bit float64, baud int) float64 { return 1/(bit*float64(baud)) - 1 }

// bestTrial returns the trial with the lowest cost that the constraints allow, or nil if the
// pulses suggest no rate.
func (t *trace) bestTrial(given constraints, resolution float64) *trial {
	var best *trial
	lowest := math.Inf(1)
	for _, bit := range likelyBits(t.pulses(), given.baud, resolution) {
		for _, inverted := range []bool{false, true} {
			if given.inverted != nil && *given.inverted != inverted {
				continue
			}
			result := t.tune(framing{bit: bit, inverted: inverted}, given)
			cost := result.cost
			if _, standard := nominalRate(result.bit); !standard {
				cost += costOfOddRate
			}
			if inverted {
				cost += costOfDoubt
			}
			if cost < lowest {
				best, lowest = result, cost
			}
		}
	}
	return best
}

// tune finds the best length for a rate and a polarity, and then corrects the rate.
func (t *trace) tune(f framing, given constraints) *trial {
	var best *trial
	for _, f.length = range given.lengths() {
		result := t.try(f)
		if best == nil || result.cost < best.cost {
			best = result
		}
	}
	f.length, f.bit = best.length, best.measuredBit()
	if given.baud > 0 && math.Abs(clockError(f.bit, given.baud)) > maxClockError {
		return best
	}
	if corrected := t.try(f); corrected.cost < best.cost {
		return corrected
	}
	return best
}

// pulses returns the times from each edge to the next, in ascending order.
func (t *trace) pulses() []float64 {
	var widths []float64
	for _, w := range t.windows {
		for i := 1; i < len(w.edges); i++ {
			widths = append(widths, w.edges[i]-w.edges[i-1])
		}
	}
	slices.Sort(widths)
	return widths
}

// likelyBits returns the lengths of a bit that are worth a trial. The shortest pulse is no
// guide, since it may be a glitch, and a short message may have no pulse of a single bit.
func likelyBits(pulses []float64, baud int, resolution float64) []float64 {
	var bits []float64
	add := func(bit float64) {
		const sameRate = 0.015
		known := slices.ContainsFunc(bits, func(b float64) bool { return math.Abs(b/bit-1) < sameRate })
		allowed := bit >= minSamplesPerBit*resolution && bit >= 1/maxBaud && bit <= 1.0/minBaud
		if baud > 0 {
			allowed = math.Abs(clockError(bit, baud)) <= maxClockError
		}
		if allowed && !known {
			bits = append(bits, bit)
		}
	}
	if baud > 0 {
		add(1 / float64(baud))
		add(fitBit(pulses, 1/float64(baud)))
		return bits
	}
	for _, rate := range standardRates {
		// Pulses of one or two bits are common on any line that says much.
		const fewPulses = 64
		bit := 1 / float64(rate)
		short := between(pulses, 0.7*bit, 2.3*bit)
		if len(short) > len(pulses)/16 || len(pulses) < fewPulses {
			add(fitBit(pulses, bit))
		}
	}
	for _, width := range commonWidths(pulses) {
		add(fitBit(pulses, width))
		add(fitBit(pulses, width/2))
	}
	return bits
}

// between returns the part of a sorted list from one value up to another.
func between(sorted []float64, from, to float64) []float64 {
	i, _ := slices.BinarySearch(sorted, from)
	j, _ := slices.BinarySearch(sorted, to)
	return sorted[i:j]
}

// commonWidths returns the medians of the largest groups of similar pulses.
func commonWidths(pulses []float64) []float64 {
	const groupSpan, maxGroups = 1.4, 5
	var groups [][]float64
	for rest := between(pulses, 1/maxBaud, 1); len(rest) > 0; {
		group := between(rest, 0, rest[0]*groupSpan)
		groups, rest = append(groups, group), rest[len(group):]
	}
	slices.SortStableFunc(groups, func(a, b []float64) int { return len(b) - len(a) })
	var widths []float64
	for _, group := range groups[:min(len(groups), maxGroups)] {
		widths = append(widths, group[len(group)/2])
	}
	return widths
}

// fitBit improves a guess at the length of a bit. It begins with the short pulses, whose number
// of bits is clear even from a poor guess.
func fitBit(pulses []float64, bit float64) float64 {
	for _, longest := range []float64{1.5, 2.5, 4.5} {
		var seconds, bits float64
		for _, width := range between(pulses, 0.55*bit, longest*bit) {
			seconds += width
			bits += math.Round(width / bit)
		}
		if bits > 0 {
			bit = seconds / bits
		}
	}
	return bit
}
