package listen

import "github.com/faceplate-hmi/faceplate/internal/format/traffic"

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
		s.finish(layout8N1, heard, nil)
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
		return append(layouts, layout8E1)
	}
	return append(layouts, layout7N1, layout8E1)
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
	case l == layout7N1 && at8N1.partial && heard.bitsPerChar() > bitsOf7N1 && !s.marksErrors:
		return false // longer formats give the same text at 7n1
	case l == layout8E1 && byParity && !odd:
		return s.try(ninthBit, at8N1, ask)
	case l == layout8E1 && heard.share(isZero) >= most,
		l == layout8E1 && heard.share(isMarked) >= most && heard.makesSense(nil):
		return s.try(layout8O1, at8N1, ask) || s.try(ninthBit, at8N1, ask)
	case l.ninth && heard.share(isMarked) < 2*few && heard.unmarkedMakeSense(): // the marks are addresses
	case !heard.isClean() || !heard.makesSense(nil) && (!s.marksErrors || l == layout7N1 || heard.partial):
		return false
	case l == layout8E1 && !s.marksErrors && at8N1.share(isZero) < heard.share(isZero)+few:
		s.tellParities(heard)
		return true
	}
	if l.ninth && !s.marksErrors {
		s.notes = append(s.notes, noteZeroedAddresses)
	}
	s.finish(l, heard, keepAddresses(l))
	return true
}
