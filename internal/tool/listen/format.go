package listen

import (
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	noteStopBits = "A second stop bit would not show here. It makes no difference to what a panel receives."
	noteNoErrors = "This port reports no errors, so it cannot show a parity bit or a ninth bit. " +
		"A port that does, such as most adapters on Linux, can tell."
	noteZeroedAddresses = "This port turns each address into 00. Listen on a local serial port to see the addresses."
)

// A layout is a format, or the ninth bit.
type layout struct {
	format wire.Format
	ninth  bool
}

func layoutOf(dataBits int, parity wire.Parity, stopBits int) layout {
	return layout{format: wire.Format{DataBits: dataBits, Parity: parity, StopBits: stopBits}}
}

var (
	l8N1, l8N2 = layoutOf(8, wire.NoParity, 1), layoutOf(8, wire.NoParity, 2)
	l8E1, l8O1 = layoutOf(8, wire.EvenParity, 1), layoutOf(8, wire.OddParity, 1)
	l7N1, l7N2 = layoutOf(7, wire.NoParity, 1), layoutOf(7, wire.NoParity, 2)
	l7E1, l7O1 = layoutOf(7, wire.EvenParity, 1), layoutOf(7, wire.OddParity, 1)
	ninthBit   = layout{format: wire.Format8N1, ninth: true}
)

func (l layout) at(baud int) wire.Port {
	return wire.Port{Baud: baud, Format: l.format, NinthBit: l.ninth}
}

func stripTopBit(c char) char { return char{value: c.value &^ topBit} }
func keepMark(c char) char    { return c }

// readFormat finds the format from a sample at 8n1, and reports whether that made sense. Such a port
// takes the parity bit of 7 data bits for the top bit, and that of 8 for the stop bit.
func (s *search) readFormat(heard sample) bool {
	if heard.looksInverted() {
		return false
	}
	if l, ok := heard.sevenBitLayout(); ok {
		s.finish(l, heard, stripTopBit)
		return true
	}
	odd, byParity := heard.goodOnesParity()
	parity := map[bool]layout{true: l8E1, false: l8O1}[odd] // the parity bit of a good byte is 1
	switch {
	case byParity && heard.share(isMarked) == 0:
		return s.try(parity, heard, always)
	case !heard.makesSense(nil) && !heard.markedMakeSense():
		return false
	case byParity:
		s.finish(parity, heard, nil)
	case heard.share(isMarked) > few:
		return s.findLowBit(heard)
	default:
		s.findLength(heard)
	}
	return true
}

// findLowBit is for bytes that make sense although most are marked. The bit after their data is a
// ninth bit, or a parity bit on a port that marks whole packets.
func (s *search) findLowBit(heard sample) bool {
	left := []layout{l8E1, l8O1, ninthBit}
	good := heard.where(isUnmarked)
	if len(good.chars) > 0 && (!heard.chars[0].marked || heard.partial) && !good.makesSense(nil) {
		left = []layout{ninthBit, l8E1, l8O1}
	}
	for ; len(left) > 0; left = left[1:] {
		var next sample
		if s.hasTimeFor(2 * longBurst) {
			next = s.hear(left[0].at(heard.port.Baud), request{ask: withinLimit})
		}
		// The bytes that were good at 8n1 are the addresses.
		fewMarks := next.isClean() || left[0].ninth && next.share(isMarked) <= 1-heard.share(isMarked)+few
		switch {
		case len(next.chars) < fewChars && len(left) == 1 && !left[0].ninth:
			s.finish(left[0], heard, nil)
		case len(next.chars) < fewChars && len(left) > 1:
			s.acceptOneOf(left, heard)
		case fewMarks && next.unmarkedMakeSense():
			s.finish(left[0], next, keepAddresses(left[0]))
		default:
			continue
		}
		return true
	}
	return false
}

// findLength is for bytes without errors at 8n1. Either they are 8n1, or they have one more bit and
// the port has not told. A port at 8e1 loses track of the first kind, and reads the second.
func (s *search) findLength(heard sample) {
	const bitsOf8N1 = 10
	baud, ask := heard.port.Baud, withinLimit
	if heard.bitsPerChar() == bitsOf8N1 {
		s.finish(l8N1, heard, nil)
		return
	}
	if s.marksErrors {
		ask = never // only the stop bits are in question
	}
	s.acceptOneOf([]layout{l8N1, l8N2, l8E1, l8O1}, heard)
	even := s.hear(l8E1.at(baud), request{ask: ask})
	odd, byParity := even.goodOnesParity()
	switch {
	case byParity && odd && even.resembles(heard):
		s.finish(l8N2, heard, nil)
	case s.marksErrors:
		s.finish(l8N1, heard, nil)
		s.notes = append(s.notes, noteStopBits)
	case len(even.chars) < fewChars:
		s.gather(heard.port, nil)
	case even.share(isZero) == 1 || even.partial && even.share(isZero) >= most:
		s.acceptOneOf([]layout{l8N1, l8O1}, heard)
		canTry := s.mayAskAgain()
		if !s.try(l8O1, heard, withinLimit) && canTry && !even.partial && s.err == nil {
			s.finish(l8N1, heard, nil)
		}
	case !even.resembles(heard) && even.partial && heard.bitsPerChar() > bitsOf8N1:
		s.gather(heard.port, nil) // the receiver may just have missed the start bits
	case !even.resembles(heard):
		s.finish(l8N1, heard, nil)
	case byParity && !odd:
		s.try(ninthBit, heard, withinLimit)
	default:
		s.tellParities(heard)
	}
}

// tryFormats is for a rate at which 8n1 makes no sense. Sure says that the rate is the host's.
func (s *search) tryFormats(heard sample, sure bool) {
	baud := heard.port.Baud
	ask := always
	if s.restsLow() && s.endedHigh == 0 {
		ask = withinLimit
	}
	for _, l := range s.likelyLayouts(heard) {
		if s.try(l, heard, ask) || s.err != nil {
			return
		}
		ask = withinLimit
	}
	// A host that never pauses gives the receiver no help in finding the start bits, so luck matters.
	for tries := 0; heard.partial && !heard.looksInverted() && tries < 2 && s.hasTimeFor(longestBurst); tries++ {
		again := s.hear(port8N1(baud), request{})
		if s.readFormat(again) || s.err != nil {
			return
		}
	}
	switch {
	case s.endedHigh == 0 && heard.looksInverted(), s.restsLow() && (sure || s.endedHigh == 0):
		s.accept(&traffic.Line{Baud: baud, Inverted: true}, nil)
	case s.marksErrors && heard.isClean() && !heard.partial:
		s.finish(l8N1, heard, nil)
	case sure:
		s.accept(&traffic.Line{Baud: baud}, heard.chunks(nil))
	}
}

// likelyLayouts returns what to try if 8n1 makes no sense.
func (s *search) likelyLayouts(heard sample) (layouts []layout) {
	if heard.looksInverted() || s.marksErrors && heard.isClean() {
		return nil
	}
	if heard.share(isZero) >= most {
		layouts = append(layouts, ninthBit)
	}
	// Some receivers take a parity bit of 0 for the next start bit. The first byte is still right
	// then, whereas 7n1 gives it a top bit.
	if first := heard.chars[0]; !heard.partial && first.value != 0 && !hasTopBit(first) {
		return append(layouts, l8E1)
	}
	return append(layouts, l7N1, l8E1)
}

// try listens with a layout, and ends the search if that gives sense and no errors.
func (s *search) try(l layout, at8N1 sample, ask asking) bool {
	const bitsOf7N1 = 9
	if !s.hasTimeFor(2 * longBurst) {
		return false
	}
	heard := s.hear(l.at(at8N1.port.Baud), request{ask: ask})
	odd, byParity := heard.goodOnesParity()
	switch {
	case l == l7N1 && at8N1.partial && heard.bitsPerChar() > bitsOf7N1 && !s.marksErrors:
		return false // longer formats give the same text at 7n1
	case l == l8E1 && byParity && !odd:
		return s.try(ninthBit, at8N1, ask)
	case l == l8E1 && (heard.share(isZero) >= most || heard.share(isMarked) >= most && heard.makesSense(nil)):
		return s.try(l8O1, at8N1, ask) || s.try(ninthBit, at8N1, ask)
	case l.ninth && heard.share(isMarked) < 2*few && heard.unmarkedMakeSense():
	case !heard.isClean() || !heard.makesSense(nil) && (!s.marksErrors || l == l7N1 || heard.partial):
		return false
	case l == l8E1 && !s.marksErrors && at8N1.share(isZero) < heard.share(isZero)+few:
		s.tellParities(heard)
		return true
	}
	if l.ninth && !s.marksErrors {
		s.notes = append(s.notes, noteZeroedAddresses)
	}
	s.finish(l, heard, keepAddresses(l))
	return true
}

// tellParities is for bytes that make sense at 8e1, on a port that has shown no error yet. It may
// still be one that checks parity, but not the stop bit.
func (s *search) tellParities(heard sample) {
	s.acceptOneOf([]layout{l8N2, l8E1, l8O1}, heard)
	var odd sample
	if s.hasTimeFor(longestBurst) {
		odd = s.hear(l8O1.at(heard.port.Baud), request{})
	}
	if odd.share(isZero) >= most-few {
		s.finish(l8E1, heard, nil)
		return
	}
	s.notes = append(s.notes, noteNoErrors)
	s.gather(heard.port, nil)
}

// keepAddresses returns how to decode what a port with that layout receives.
func keepAddresses(l layout) func(char) char {
	if l.ninth {
		return keepMark
	}
	return nil
}

// finish accepts a layout, and listens with it for as long as the panel is in doubt.
func (s *search) finish(l layout, heard sample, decode func(char) char) {
	baud := heard.port.Baud
	s.accept(&traffic.Line{Baud: baud, Format: l.format.String(), NinthBit: l.ninth}, heard.chunks(decode))
	if l.format.Parity != wire.NoParity {
		s.notes = append(s.notes, noteStopBits)
	}
	s.gather(l.at(baud), keepAddresses(l))
}

func (s *search) acceptOneOf(layouts []layout, heard sample) {
	line := &traffic.Line{Baud: heard.port.Baud}
	for _, l := range layouts {
		name := l.format.String()
		if l.ninth {
			name += " with a ninth bit"
		}
		line.Formats = append(line.Formats, name)
	}
	s.accept(line, heard.chunks(nil))
}
