package listen

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// firstRate shows the four most common rates at once: 38400, 19200, 9600 and 4800.
	firstRate, topRate, lowestRate = 38400, 115200, 150
	// widestRatio is how much slower a host may be and still give other bytes than 00.
	widestRatio = 8
	// longSilence is how long to wait for a restart before listening for a slower host.
	longSilence = 90 * time.Second
	// mostSteps ends a search in noise.
	mostSteps = 10
)

var (
	rates = []int{150, 300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 115200}
	// ladder lists rates at one of which every host gives other bytes than 00.
	ladder = []int{firstRate, firstRate / widestRatio, firstRate / widestRatio / widestRatio}
	ratios = []int{2, 3, 4, 6, widestRatio}
)

// A clue is what is known of the host's rate, relative to the port's.
type clue int

const (
	unknown   clue = iota
	notFaster      // the host is at this rate or below
	notSlower      // the host is too fast for firstRate, or makes no sense at it
	shown          // a faster setting has shown this rate
)

func port8N1(baud int) wire.Port { return wire.Port{Baud: baud, Format: wire.Format8N1} }

// findSettings moves from rate to rate, and looks for the format at the host's.
func (s *search) findSettings() {
	heard, known := s.awaitTraffic(), unknown
	earlier := map[int]sample{} // reusing these saves a restart
	moveTo := func(baud int, c clue) {
		next, ok := earlier[baud]
		delete(earlier, baud)
		if !ok || c != shown {
			r := request{ask: always}
			if c == notFaster && baud < firstRate {
				r.forRate, r.giveUp = true, longSilence
			}
			next = s.hearAtMost(baud, r)
		}
		earlier[heard.port.Baud], heard, known = heard, next, c
	}
	for step := 0; step < mostSteps && s.err == nil; step++ {
		if known == unknown && heard.isAddressAndZeros() && s.try(ninthBit, heard, withinLimit) {
			return
		}
		baud, slower, zeros := heard.port.Baud, heard.slowerRate(), heard.share(isZero) >= most
		switch {
		case len(heard.chars) < fewChars: // the zeros came from a faster host
			moveTo(topRate, notSlower)
			continue
		case known >= notSlower && (zeros || heard.markedMakeSense()):
			// These are data with a ninth bit of 0, whose addresses can look like a slower host's bytes.
		case slower > 0:
			s.likelyBaud = slower
			moveTo(slower, shown)
			continue
		case heard.share(isZero) > 1-few/2 && baud > lowestRate:
			moveTo(max(min(baud, firstRate)/widestRatio, lowestRate), notFaster)
			continue
		}
		switch {
		case s.readFormat(heard):
			return
		case known == unknown && baud <= ladder[1]:
			moveTo(firstRate, unknown)
			continue
		case known == unknown:
			moveTo(topRate, notSlower)
			continue
		}
		// Twice the rate shows whether this one is right, before more time goes into it.
		var r request
		if known == notFaster {
			r.ask = always
		}
		check := s.hear(port8N1(2*baud), r)
		if len(check.chars) < fewChars || check.slowerRate() == baud {
			s.tryFormats(heard, known == shown || len(check.chars) >= fewChars)
			return
		}
		if baud >= topRate || check.slowerRate() > 0 || check.isFramed() {
			heard, known = check, notFaster
		} else {
			moveTo(topRate, notFaster)
		}
	}
}

// awaitTraffic returns the first sample. Some ports deliver nothing for a break, which is all that
// a much slower host causes, so a silent line is tried at each rate of the ladder.
func (s *search) awaitTraffic() (heard sample) {
	for i := 0; len(heard.chars) < fewChars && s.err == nil; i++ {
		r := request{forRate: true}
		if i >= len(ladder) {
			r.ask, r.giveUp = always, longSilence
		}
		heard = s.hearAtMost(ladder[i%len(ladder)], r)
	}
	return heard
}

// hearAtMost listens at 8n1, at the highest rate up to baud that the port accepts.
func (s *search) hearAtMost(baud int, r request) (heard sample) {
	var first error
	for _, rate := range slices.Backward(rates) {
		if rate > baud {
			continue
		}
		heard = s.hear(port8N1(rate), r)
		if heard.refusal == nil {
			return heard
		}
		first = cmp.Or(first, heard.refusal)
	}
	s.err = first
	return heard
}

// slowerRate returns the host's rate if the sample shows that it is below the port's, or else 0.
//
// A port that is k times too fast samples each bit k times, so its bytes consist of runs of k equal
// bits. That holds for any format, polarity and content. Each ratio is scored by how much likelier
// it makes the sample than random bytes would. A 00 fits them all.
func (s *sample) slowerRate() (baud int) {
	const outliers, leastBits, values = 0.15, 12, math.MaxUint8
	best := float64(leastBits)
	for _, k := range ratios {
		if !slices.Contains(rates, s.port.Baud/k) {
			continue
		}
		possible, score := stretchedBytes(k), 0.0
		for _, c := range s.chars {
			if slices.Contains(possible, c.value) {
				score += math.Log2((1 - outliers) * values / float64(len(possible)))
			} else if !isZero(c) {
				score += math.Log2(outliers)
			}
		}
		if score > best {
			best, baud = score, s.port.Baud/k
		}
	}
	return baud
}

// stretchedBytes returns the bytes, other than 00, that a port receives if it is k times too fast.
func stretchedBytes(k int) (possible []byte) {
	const dataBits = 8
	for sent := 1; sent < 1<<(dataBits/k); sent++ {
		var b byte
		for i := range dataBits {
			b |= byte(sent<<1>>((i+1)/k)&1) << i // the shift puts the start bit first
		}
		possible = append(possible, b)
	}
	return possible
}
