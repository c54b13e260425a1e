package logic

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// verdict is how sure it is that a channel carries a serial line.
type verdict int

const (
	notSerial verdict = iota
	// possible is a channel that fits a standard rate, with too few edges to be sure.
	possible
	serial
)

// convincingEdges is how many edges do not all fall into place by accident.
const convincingEdges = 30

// judge says whether a trace is a serial line with the framing of its best trial, and else what it is.
func (t *trace) judge(best *trial, given constraints, resolution float64) (v verdict, seen string) {
	if t.edges < 2 {
		return notSerial, t.stillness()
	}
	pulses := t.pulses()
	seen = fmt.Sprintf("%d edges", t.edges)
	if typical := pulses[len(pulses)/4]; typical > 0 && typical < minSamplesPerBit*resolution {
		seen += ", with pulses of only one or two samples (if they are bits, sample faster)"
	}
	if period := t.windows[0].period(); period > 0 {
		return notSerial, fmt.Sprintf("%s, like a clock with a period of %v", seen, duration(period))
	}
	if best == nil || best.characters == 0 {
		return notSerial, seen + " that fit no baud rate"
	}
	baud, standard := nominalRate(best.bit)
	standard = standard || given.baud > 0

	const seldom = 0.03
	singleBits := len(between(pulses, 0.5*best.bit, 1.5*best.bit))
	inCharacters := len(between(pulses, 0.5*best.bit, best.duration()))
	few := best.edges < convincingEdges
	switch {
	case len(pulses) > 2*maxLength && float64(singleBits) > 0.9*float64(inCharacters):
		return notSerial, fmt.Sprintf("%s, like a clock with pulses of %v", seen, duration(best.bit))
	case !best.mostlySound():
		return notSerial, fmt.Sprintf("%s, which fit %d baud best, but with faults in %d%% of the characters",
			seen, baud, 100-100*best.sound/best.characters)
	case float64(best.varied) <= seldom*float64(best.sound):
		return notSerial, seen + " in single pulses, like a strobe or an enable signal"
	case few && (!standard || best.glitches > best.edges/2):
		return notSerial, seen + ", too few in a pattern to tell a baud rate"
	case few:
		return possible, seen + ", too few to be sure of a baud rate"
	}
	return serial, seen
}

// mostlySound reports whether the characters have too few faults for noise or another protocol,
// where a stop bit is in place about every other time.
func (t *trial) mostlySound() bool {
	// A sender that is switched on and off leaves breaks.
	const convincingRun, forgivenBreaks, byLuck, soundPerFault = 32, 2, 6, 4
	faults := t.characters - t.sound - min(t.breaks, forgivenBreaks)
	return faults == 0 || t.sound >= byLuck+soundPerFault*faults || t.longestRun >= convincingRun
}

// period returns the period of a window whose rising or falling edges come at a steady rate, or 0.
func (w window) period() float64 {
	const fewest, tolerance, mostly = 10, 0.1, 0.9
	for first := range 2 {
		var periods []float64
		for i := first + 2; i < len(w.edges); i += 2 {
			periods = append(periods, w.edges[i]-w.edges[i-2])
		}
		if len(periods) < fewest {
			break
		}
		slices.Sort(periods)
		median := periods[len(periods)/2]
		steady := between(periods, (1-tolerance)*median, (1+tolerance)*median)
		if float64(len(steady)) > mostly*float64(len(periods)) {
			return median
		}
	}
	return 0
}

// dropPeriodic removes the windows that are like a clock, unless all are. An oscillation at
// power-on can have more edges than the text that follows it.
func (t *trace) dropPeriodic() {
	rest := slices.DeleteFunc(slices.Clone(t.windows), func(w window) bool { return w.period() > 0 })
	if slices.ContainsFunc(rest, func(w window) bool { return len(w.edges) >= convincingEdges }) {
		t.windows = rest
	}
}

// stillness describes a channel with no pulse.
func (t *trace) stillness() string {
	switch {
	case !t.known:
		return "no level"
	case t.edges == 1:
		return "a single edge"
	case t.high:
		return "always high"
	}
	return "always low"
}

func duration(seconds float64) time.Duration { return time.Duration(math.Round(seconds * 1e9)) }
