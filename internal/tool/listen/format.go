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
	parity := layout8O1
	if odd { // the parity bit of a good byte is 1
		parity = layout8E1
	}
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
	left := []layout{layout8E1, layout8O1, ninthBit}
	good := heard.where(isUnmarked)
	if len(good.chars) > 0 && (!heard.chars[0].marked || heard.partial) && !good.makesSense(nil) {
		left = []layout{ninthBit, layout8E1, layout8O1}
	}
	for ; len(left) > 0; left = left[1:] {
		var next sample
		if s.hasTimeFor(2 * longBurst) {
			next = s.hear(left[0].at(heard.port.Baud), request{ask: withinLimit})
		}
		// The bytes that were good at 8n1 are the addresses.
		fewMarks := next.isClean() || left[0].ninth && next.share(isMarked) <= 1-heard.share(isMarked)+few
		switch {
		case len(next.chars) < fewChars && len(left) == 1 && (!left[0].ninth || len(good.chars) == 0):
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
		s.finish(layout8N1, heard, nil)
		return
	}
	if s.marksErrors {
		ask = never // only the stop bits are in question
	}
	s.acceptOneOf([]layout{layout8N1, layout8N2, layout8E1, layout8O1}, heard)
	even := s.hear(layout8E1.at(baud), request{ask: ask})
	odd, byParity := even.goodOnesParity()
	switch {
	case s.err != nil:
	case byParity && odd && even.resembles(heard):
		s.finish(layout8N2, heard, nil)
	case s.marksErrors:
		s.finish(layout8N1, heard, nil)
		if len(even.chars) < fewChars || even.resembles(heard) {
			s.notes = append(s.notes, noteStopBits)
		}
	case len(even.chars) < fewChars:
		s.gather(heard.port, nil)
	case even.share(isZero) == 1 || even.partial && even.share(isZero) >= most:
		s.acceptOneOf([]layout{layout8N1, layout8O1}, heard)
		canTry := s.mayAskAgain()
		if !s.try(layout8O1, heard, withinLimit) && canTry && !even.partial && s.err == nil {
			s.finish(layout8N1, heard, nil)
		}
	case !even.resembles(heard) && even.partial && heard.bitsPerChar() > bitsOf8N1:
		s.gather(heard.port, nil) // the receiver may just have missed the start bits
	case !even.resembles(heard):
		s.finish(layout8N1, heard, nil)
	case byParity && !odd:
		s.try(ninthBit, heard, withinLimit)
	default:
		s.tellParities(heard)
	}
}

// tellParities is for bytes that make sense at 8e1, on a port that has shown no error yet. It may
// still be one that checks parity, but not the stop bit.
func (s *search) tellParities(heard sample) {
	s.acceptOneOf([]layout{layout8N2, layout8E1, layout8O1}, heard)
	var odd sample
	if s.hasTimeFor(longestBurst) {
		odd = s.hear(layout8O1.at(heard.port.Baud), request{})
	}
	if odd.share(isZero) >= most-few {
		s.finish(layout8E1, heard, nil)
		return
	}
	s.notes = append(s.notes, noteNoErrors)
	s.gather(heard.port, nil)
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
