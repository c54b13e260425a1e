package keyfind

import (
	"slices"
	"time"
)

// fewestRepeats is how often a key must repeat for that to be told from a user who taps it again.
const fewestRepeats = 3

// Repeat is how a held key repeats its code. The zero value says that it does not.
type Repeat struct {
	Delay  time.Duration `json:"delay"` // until the first repeat
	Period time.Duration `json:"period"`
}

// repeatOf measures the repeats with which parts begin. Each part came at the time of the same index.
func repeatOf(parts []string, times []time.Time) Repeat {
	last := 0
	for last+1 < len(parts) && parts[last+1] == parts[0] {
		last++
	}
	if last < fewestRepeats {
		return Repeat{}
	}
	var gaps []time.Duration
	for i := 1; i < last; i++ {
		gaps = append(gaps, times[i+1].Sub(times[i]))
	}
	// A busy computer delays a few codes, so only the middle half of the gaps must agree.
	slices.Sort(gaps)
	quarter, period := len(gaps)/4, gaps[len(gaps)/2]
	if gaps[len(gaps)-1-quarter]-gaps[quarter] > fastestRepeat/2 {
		return Repeat{}
	}
	return Repeat{Delay: times[1].Sub(times[0]), Period: period}
}
