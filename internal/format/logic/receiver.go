package logic

import "math"

const (
	// glitchWidth is the width, in bits, below which a pulse is noise. At four samples a bit,
	// it lies between one sample and two.
	glitchWidth = 0.3
	// edgeSpread is how far, in bits, the edges of a sound line typically lie from their place.
	edgeSpread = 0.15
	// maxEdgeError is the farthest that they lie from it.
	maxEdgeError = 0.38
)

// framing is what a receiver must know of a line.
type framing struct {
	bit      float64 // the length of a bit, in seconds
	length   int     // the bits between the start bit and the stop bit
	inverted bool
	// format is zero until it has been chosen. Its parity helps to find the first start bit.
	format format
}

// duration is the time from a character's start to the end of its first stop bit.
func (f framing) duration() float64 { return float64(f.length+2) * f.bit }

// character is what a receiver makes of one start bit and the bits after it.
type character struct {
	start        float64
	bits         uint16 // those between the start bit and the stop bit; the first is the lowest
	framingError bool

	// The rest describes the edges after the one that starts the character.
	edges    int
	glitches int
	offGrid  bool    // one of them lies far from any boundary between bits
	misfit   float64 // the sum of their squared distances from a boundary, in edge spreads
	products float64 // the sums for a least-squares fit of the bit's length
	squares  float64
}

// receiver is a UART that is fed with edges. Like the hardware, it starts at a change from
// mark to space, samples the middle of each bit, and checks only the first stop bit.
type receiver struct {
	framing
	emit func(*character)

	mark bool // the level, without glitches and the held edge
	// An edge is held back until it is clear that it does not begin a glitch.
	holding bool
	held    float64
	// If the level bounces, it is unclear which of the edges is the true one. The held edge then
	// counts as earlier by the width of the glitch before it.
	early                float64
	glitchFrom, glitchTo float64

	busy bool
	char character
	next int // the bit to sample next; the start bit is 0

	glitches int // the number of pulses too short for a bit
}

func newReceiver(f framing, high bool, emit func(*character)) receiver {
	return receiver{framing: f, emit: emit, mark: high != f.inverted}
}

// edge takes a change of level.
func (r *receiver) edge(at float64) {
	r.advance(at)
	if r.holding {
		r.glitches++
		r.char.glitches++
		r.glitchFrom, r.glitchTo = r.held, at
	}
	r.early = 0
	if at-r.glitchTo < glitchWidth*r.bit {
		r.early = r.glitchTo - r.glitchFrom
	}
	r.holding, r.held = !r.holding, at
}

// advance says that there has been no further edge until now.
func (r *receiver) advance(now float64) {
	if r.holding {
		if now-r.held < glitchWidth*r.bit {
			return
		}
		r.release()
	}
	r.sample(now)
}

// finish says that the capture ends. A character that lacks only its stop bit is delivered.
// If it lacks more, the receiver stays busy.
func (r *receiver) finish(end float64) {
	if r.holding {
		r.release()
	}
	r.sample(end)
	if r.busy && r.next > r.length {
		r.busy = false
		r.emit(&r.char)
	}
}

// release acts on the held edge.
func (r *receiver) release() {
	at := r.held - r.early
	r.sample(at)
	r.holding, r.mark = false, !r.mark
	switch {
	case r.busy:
		r.char.measure(at-r.char.start, r.bit)
	case !r.mark:
		r.busy, r.next, r.char = true, 0, character{start: at}
	}
}

// sample reads the bits whose middle lies before a time.
func (r *receiver) sample(until float64) {
	for ; r.busy && r.char.start+(float64(r.next)+0.5)*r.bit < until; r.next++ {
		switch {
		case r.next == 0 && r.mark:
			r.busy = false
			r.glitches++
		case r.next > r.length:
			r.busy, r.char.framingError = false, !r.mark
			// A wire that oscillates, as it may at power-on, is no sender.
			if noise := r.char.framingError && r.char.glitches > r.length; !noise {
				r.emit(&r.char)
			}
		case r.mark:
			r.char.bits |= 1 << (r.next - 1)
		}
	}
}

// measure notes an edge that came some seconds after the character's start.
func (c *character) measure(offset, bit float64) {
	boundary := math.Floor(offset/bit + 0.5)
	distance := offset/bit - boundary
	c.edges++
	c.offGrid = c.offGrid || math.Abs(distance) > maxEdgeError
	c.misfit += distance * distance / (edgeSpread * edgeSpread)
	c.products += offset * boundary
	c.squares += boundary * boundary
}
