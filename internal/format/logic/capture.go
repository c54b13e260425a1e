package logic

import (
	"errors"
	"fmt"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
)

const (
	// A piece ends at a pause of this many characters.
	pauseCharacters = 2
	// It also ends after this many seconds, since it has one time for all its bytes: the end of a
	// long piece would look like a pause.
	maxPieceSeconds = 0.01
	maxPieceBytes   = 4096
	// maxFaultWarnings is how many faults of one line get a warning each.
	maxFaultWarnings = 5
)

// Capture is an open capture. It is a [traffic.Reader].
type Capture struct {
	// Channels are those that carry a serial line, in the file's order.
	Channels []Channel

	findings
	warnf   func(format string, args ...any)
	faults  []int // for each line
	decoder *decoder

	ahead  received // the first character of the next piece, if err is nil
	err    error
	primed bool
	latest float64
	data   []byte
}

func newCapture(found findings, warnf func(string, ...any)) *Capture {
	c := &Capture{findings: found, warnf: warnf, faults: make([]int, len(found.lines))}
	c.decoder = newDecoder(c.survey, c.lines)
	for i, l := range c.lines {
		c.Channels = append(c.Channels, Channel{Name: l.name, Line: l.settings()})
		if c.decoder.inputs[i].beginsWithin {
			warnf("channel %s may begin within a character, so its first bytes may be lost or wrong", l.name)
		}
	}
	return c
}

// Next returns the next piece of any channel, or io.EOF. The piece's side is the channel's name,
// and its time is that of its first start bit. A character with a fault is delivered as it was
// read, with a warning.
func (c *Capture) Next() (traffic.Piece, error) {
	if !c.primed {
		c.primed = true
		c.readAhead()
	}
	if c.err != nil {
		return traffic.Piece{}, c.err
	}
	first := c.ahead
	l := c.lines[first.line]
	c.latest = max(c.latest, first.start)
	piece := traffic.Piece{At: duration(c.latest), Side: l.name}
	piece.Marked = l.marked(first.bits)
	longestSpacing := (1 + pauseCharacters) * l.framing().duration()
	for c.data = c.data[:0]; ; {
		c.data = append(c.data, byte(c.ahead.bits&(1<<l.DataBits-1)))
		previous := c.ahead.start
		c.readAhead()
		sameKind := c.err == nil && c.ahead.line == first.line && l.marked(c.ahead.bits) == piece.Marked
		paused := c.ahead.start-previous > longestSpacing
		full := c.ahead.start-first.start > maxPieceSeconds || len(c.data) == maxPieceBytes
		if !sameKind || paused || full {
			piece.Data = c.data
			return piece, nil
		}
	}
}

func (f format) marked(value uint16) bool { return f.ninthBit && value>>f.DataBits == 1 }

func (c *Capture) readAhead() {
	c.ahead, c.err = c.decoder.next()
	switch {
	case c.err == nil:
		c.check(c.ahead)
	case errors.Is(c.err, io.EOF):
		c.summarize()
	default:
		c.err = fmt.Errorf("%s: %w", c.name, c.err)
	}
}

// check warns of a character's fault.
func (c *Capture) check(char received) {
	l := c.lines[char.line]
	var fault string
	switch {
	case char.framingError && char.bits == 0:
		fault = "a break"
	case char.framingError:
		fault = "a framing error"
	case l.parityError(char.bits):
		fault = "a parity error"
	default:
		return
	}
	c.faults[char.line]++
	if c.faults[char.line] <= maxFaultWarnings {
		c.warnf("channel %s has %s at %.6f s, read as %02X", l.name, fault, char.start, char.bits&(1<<l.DataBits-1))
	}
}

// summarize warns of what is known only at the end.
func (c *Capture) summarize() {
	for i, l := range c.lines {
		in := &c.decoder.inputs[i]
		if c.faults[i] > maxFaultWarnings {
			c.warnf("channel %s has %d characters with a fault in all", l.name, c.faults[i])
		}
		if in.glitches > 0 {
			c.warnf("channel %s has pulses too short for a bit, which are ignored: %d in all", l.name, in.glitches)
		}
		if in.assumed {
			c.warnf("channel %s ends within a character, whose last bits are taken to be 1", l.name)
		}
		if in.busy {
			c.warnf("channel %s ends within a character at %.6f s, which is lost", l.name, in.char.start)
		}
	}
}
