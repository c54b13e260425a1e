package warnlog

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	minBytes   = 64   // fewer bytes than this are too few to judge
	windowSize = 1024 // the counts are reset after this many bytes
	sampleSize = 256  // only this many bytes of each call are examined
	// manyTexts is how many different warnings suggest noise. A host that only uses
	// a few commands that the panel lacks causes the same few warnings again and again.
	manyTexts = 6
)

// lineCheck looks for the signs of a wrong baud rate or format. Most random
// bytes are valid text, and Cyrillic is all above 7Fh, so it needs several signs.
type lineCheck struct {
	hinted bool
	window
}

// window holds the counts for the most recent bytes.
type window struct {
	bytes   int
	invalid int      // warnings about unknown commands and values out of range
	texts   []string // the different texts of those warnings, up to manyTexts
	faults  int      // warnings about line faults

	// Of the sampled bytes, these are above 7Fh, below 20h, and as [isStretched] describes.
	sampled, high, control, stretched int
}

func (c *lineCheck) saw(p []byte) {
	if c.hinted {
		return
	}
	if c.bytes >= windowSize {
		c.window = window{texts: c.texts[:0]}
	}
	c.bytes += len(p)
	for _, b := range p[:min(len(p), sampleSize)] {
		c.sampled++
		switch {
		case b > wire.DEL:
			c.high++
		case b < ' ':
			c.control++
		}
		if isStretched(b) {
			c.stretched++
		}
	}
}

// isStretched reports whether b may be part of a character sent at half the
// speed or less. The start bit then extends into bit 0, and each bit equals a neighbour.
func isStretched(b byte) bool {
	const innerBits = 0x7E
	return b&1 == 0 && (b^b<<1)&(b^b>>1)&innerBits == 0
}

func (c *lineCheck) warned(w device.Warning) {
	switch w.Kind {
	case device.LineFault:
		c.faults++
	case device.UnknownCommand, device.OutOfRange:
		c.invalid++
		if len(c.texts) < manyTexts && !slices.Contains(c.texts, w.Text) {
			c.texts = append(c.texts, w.Text)
		}
	}
}

// garbled reports whether the counts match one of the ways in which a wrong setting shows.
func (w *window) garbled() bool {
	if w.bytes < minBytes {
		return false
	}
	refused := w.invalid > w.bytes/2 || w.faults > w.bytes/4
	noise := len(w.texts) == manyTexts && w.invalid > w.bytes/64 && w.high > w.sampled/3
	slowHost := w.stretched > w.sampled*9/10 && w.high > w.sampled/8 && w.control > w.sampled/16
	// A host that is too fast produces only a few different bytes. At twice the
	// speed they look like text in a code page, so there may be no hint.
	fastHost := len(w.texts) >= manyTexts/2 && w.invalid > w.bytes/8 && w.high > w.sampled/8
	return refused || noise || slowHost || fastHost
}
