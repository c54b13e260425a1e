package listen

import (
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
)

// makesSense reports whether the characters, after decode, are text or a protocol that is known.
func (s *sample) makesSense(decode func(char) char) bool {
	// Half of all 7-bit characters are common ones, and few are separators. Wrong settings can also
	// give a short run of some panel's commands, but not a strong one.
	const commonShare, commonBesideCommands, separatorShare, strongBitsPerChar = 0.8, 0.65, 0.04, 2
	if len(s.chars) < fewChars {
		return false
	}
	s = s.decoded(decode)
	common := s.share(isCommon)
	if common >= commonShare && s.share(isSeparator) >= separatorShare {
		return true
	}
	switch r := judge(nil, s.chunks(nil)); {
	case r.Guess != nil:
		return common >= commonBesideCommands || r.Ranking[0].Score >= float64(strongBitsPerChar*len(s.chars))
	case r.Inconclusive.Reason == detect.PlainText: // as in Cyrillic
		return s.share(hasTopBit) > few && s.share(isSeparator) >= separatorShare
	default:
		return r.Inconclusive.Reason == detect.Foreign
	}
}

func isSeparator(c char) bool { return strings.ContainsRune(" ,\r\n\x1b", rune(c.value)) }

func isCommon(c char) bool {
	r := rune(c.value)
	alphanumeric := !hasTopBit(c) && (unicode.IsLetter(r) || unicode.IsDigit(r))
	return alphanumeric || isSeparator(c) || strings.ContainsRune(".:-", r)
}

// isFramed reports whether the receiver has evidently found the true start bits.
func (s *sample) isFramed() bool {
	_, sevenBits := s.sevenBitLayout()
	_, byParity := s.goodOnesParity()
	return sevenBits || byParity || s.makesSense(nil) || s.looksInverted()
}

// bitsPerChar returns how many bit times a character has taken, or 0 if the sample is not one
// burst that is long enough to be timed.
func (s *sample) bitsPerChar() int {
	const shortest = 400 * time.Millisecond
	n := len(s.chars)
	if n < enoughChars || s.chars[0].at.Before(s.burstBegan) || s.chars[n-1].at.Sub(s.chars[0].at) < shortest {
		return 0
	}
	return int(math.Round(s.chars[n-1].at.Sub(s.chars[0].at).Seconds() * float64(s.port.Baud) / float64(n-1)))
}

// sevenBitLayout returns the format whose parity bit or second stop bit the top bits are.
func (s *sample) sevenBitLayout() (l layout, ok bool) {
	const agreement = 0.95
	switch odd := s.share(hasOddOnes); {
	case s.share(hasTopBit) < few || s.share(isMarked) > few || s.share(isZero) > 2*few:
		return l, false
	case s.share(hasTopBit) >= agreement:
		l = layout7N2
	case odd >= agreement:
		l = layout7O1
	case 1-odd >= agreement:
		l = layout7E1
	default:
		return l, false
	}
	return l, s.makesSense(stripTopBit)
}

// goodOnesParity reports whether a byte's number of ones decides if it has an error, and whether
// that number is odd in the good bytes. On a port that marks nothing, 00 counts as an error.
func (s *sample) goodOnesParity() (odd, ok bool) {
	const agreement, leastGood = 0.92, 4
	isBad := isZero
	if s.share(isMarked) > 0 {
		isBad = isMarked
	}
	good := s.where(func(c char) bool { return !isBad(c) })
	odd = good.share(hasOddOnes) > 0.5
	fits := func(c char) bool { return hasOddOnes(c) == odd }
	wronglyMarked := s.share(func(c char) bool { return c.marked && fits(c) })
	return odd, len(good.chars) >= leastGood && s.share(isBad) >= few && good.share(fits) >= agreement &&
		wronglyMarked <= 1-agreement
}

// isClean reports whether the port has found few errors.
func (s *sample) isClean() bool {
	const mostZeros = 0.6
	_, byParity := s.goodOnesParity()
	return len(s.chars) >= fewChars && !byParity && s.share(isMarked) <= few && s.share(isZero) < mostZeros
}

// resembles reports whether the sample, apart from 00, could be the same traffic as the other.
func (s *sample) resembles(other sample) bool {
	const sharedValues = 0.9
	seen := map[byte]bool{}
	for _, c := range other.chars {
		seen[c.value] = true
	}
	rest := s.where(isNotZero)
	return rest.makesSense(nil) || rest.share(func(c char) bool { return seen[c.value] }) >= sharedValues
}

// looksInverted reports whether the sample is text whose levels are swapped. The receiver then takes
// each stop bit for a start bit, so the host's start bit is the lowest bit of each byte, and is 1.
func (s *sample) looksInverted() bool {
	const agreement = 0.8
	restore := func(c char) char { return char{value: ^c.value >> 1} }
	return s.share(func(c char) bool { return c.value&1 == 1 }) >= agreement && s.makesSense(restore)
}

// showsOnlyBreaks reports whether the host is evidently much slower than the port. Blanks can give a
// run of 00 at a lesser ratio too, but a quicker one. From firstRate, the next step shows that mistake.
func (s *sample) showsOnlyBreaks() bool {
	const slowBitsPerChar, longRun = 36, 48
	n := len(s.chars)
	if n < enoughChars || s.share(isZero) < 1 {
		return false
	}
	bitTimes := s.chars[n-1].at.Sub(s.chars[0].at).Seconds() * float64(s.port.Baud)
	return s.port.Baud == firstRate || n >= longRun || bitTimes >= float64(slowBitsPerChar*n)
}

// isAddressAndZeros reports whether the sample is one good byte, with only 00 after it. A port that
// turns bad bytes into 00 gives that for an address and its data, whose ninth bit is a low stop bit.
func (s *sample) isAddressAndZeros() bool {
	if len(s.chars) < enoughChars || s.partial || s.share(isMarked) > 0 {
		return false
	}
	first := s.chars[0]
	return !isZero(first) && !first.last && !slices.ContainsFunc(s.chars[1:], isNotZero)
}

// markedMakeSense reports whether the marked bytes alone make sense, as the data between addresses do.
func (s *sample) markedMakeSense() bool {
	marked := s.where(isMarked)
	return len(marked.chars) >= enoughChars && marked.makesSense(nil)
}

// unmarkedMakeSense reports whether the unmarked bytes make sense, and are not just those of one parity.
func (s *sample) unmarkedMakeSense() bool {
	good := s.where(isUnmarked)
	odd := good.share(hasOddOnes)
	return good.makesSense(nil) && (odd > few && odd < most || len(good.chars) == len(s.chars))
}
