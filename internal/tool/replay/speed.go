package replay

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Speed is how many times faster than it was recorded a recording plays. It can be the
// value of a flag.
type Speed float64

// The ends of the range of speeds.
var (
	Slowest = Speed(0.1)
	Max     = Speed(math.Inf(1))
)

const maxName = "max"

// speedSteps are those that [Player.Faster] and [Player.Slower] go through.
var speedSteps = []Speed{Slowest, 0.25, 0.5, 1, 2, 5, 10, 100, Max}

// Set reads a number, with or without an x, or max.
func (s *Speed) Set(text string) error {
	word := strings.ToLower(strings.TrimSpace(text))
	n, err := strconv.ParseFloat(strings.TrimSuffix(word, "x"), 64)
	switch {
	case word == maxName:
		*s = Max
	case err == nil && Speed(n) >= Slowest:
		*s = Speed(n)
	default:
		return fmt.Errorf("%.40q is no speed: give a number from %v up, such as 0.5 or 10, or %s",
			text, Slowest, maxName)
	}
	return nil
}

func (s Speed) String() string {
	if s == Max {
		return maxName
	}
	return strconv.FormatFloat(float64(s), 'g', -1, 64)
}

// Type names the value in a command's help.
func (Speed) Type() string { return "speed" }

// pace maps a recording's time to the wall clock.
type pace struct {
	speed Speed
	from  time.Duration // of the recording
	since time.Time
}

// until returns how long it is before the recording's time at is due.
func (p pace) until(at time.Duration) time.Duration {
	const longest = float64(math.MaxInt64 / 2)
	return time.Duration(min(float64(at-p.from)/float64(p.speed), longest)) - time.Since(p.since)
}

// reached returns the recording's time that is due now, up to limit.
func (p pace) reached(limit time.Duration) time.Duration {
	if p.until(limit) <= 0 {
		return limit
	}
	return min(p.from+time.Duration(float64(time.Since(p.since))*float64(p.speed)), limit)
}
