package uart

import (
	"math"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Char is one character as a receiver delivers it.
type Char struct {
	// At is when the receiver sampled the stop bit.
	At   time.Duration
	Data byte
	// ParityError is also how a ninth bit shows, since such a port is set to space parity.
	ParityError bool
	// FramingError says that the stop bit was low.
	FramingError bool
	// Break says that every bit was low. FramingError is then set too.
	Break bool
}

// Bad reports whether the character has any error.
func (c Char) Bad() bool { return c.ParityError || c.FramingError }

// Receiver is the receiving half of a UART. It starts at a falling edge, samples the middle of
// each bit, and checks only the first stop bit.
type Receiver struct {
	Port wire.Port
	// Resync takes a low stop bit for the next start bit, as some chips do. Without it, the
	// receiver waits for the next falling edge.
	Resync bool
	// From is when the receiver begins to look for a start bit. Next advances it.
	From time.Duration

	inStartBit bool // From is the middle of a start bit
}

// All returns the rest of the wave's characters.
func (r *Receiver) All(w *Wave) []Char {
	var chars []Char
	for {
		c, ok := r.Next(w, math.MaxInt64)
		if !ok {
			return chars
		}
		chars = append(chars, c)
	}
}

// Next returns the next character, if it is complete by a time up to which w is final.
func (r *Receiver) Next(w *Wave, until time.Duration) (c Char, ok bool) {
	f, rate := r.Port.Format, float64(r.Port.Baud)
	if r.Port.NinthBit {
		f.Parity = wire.SpaceParity
	}
	stopBit := 1 + f.DataBits
	if f.Parity != wire.NoParity {
		stopBit++
	}
	middle, ok := r.findStartBit(w, until)
	c.At = middle + bitTimes(float64(stopBit), rate)
	if !ok || c.At > until {
		return Char{}, false
	}
	high := func(bit int) bool { return w.High(middle + bitTimes(float64(bit), rate)) }
	for i := range f.DataBits {
		if high(1 + i) {
			c.Data |= 1 << i
		}
	}
	c.ParityError = f.Parity != wire.NoParity && high(stopBit-1) != parityBit(c.Data, f)
	c.FramingError = !high(stopBit)
	c.Break = c.FramingError && c.Data == 0 && !high(stopBit-1)
	r.From, r.inStartBit = c.At, r.Resync && c.FramingError && !c.Break
	return c, true
}

// findStartBit returns the middle of the next start bit. It skips a pulse that is over by then.
func (r *Receiver) findStartBit(w *Wave, until time.Duration) (middle time.Duration, ok bool) {
	const half = 0.5
	if r.inStartBit {
		return r.From, true
	}
	for {
		fall, ok := w.nextFall(r.From)
		middle = fall + bitTimes(half, float64(r.Port.Baud))
		if !ok || middle > until {
			return 0, false
		}
		if !w.High(middle) {
			return middle, true
		}
		r.From = middle
	}
}
