package warnlog

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	leastEvidence = 64   // bytes
	windowSize    = 1024 // bytes after which the counts start afresh
	sampleSize    = 256  // bytes read from each call
	// A host with a few commands that the panel lacks repeats the same few
	// warnings, where noise raises ever new ones.
	manyTexts = 6
)

// lineCheck looks for the signs of a wrong baud rate or format. Most random
// bytes are valid text, and Cyrillic is all above 7Fh, so no one sign will do.
type lineCheck struct {
	hinted bool
	window
}

type window struct {
	bytes, nonsense, faults int
	texts                   []string // distinct, up to manyTexts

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
// speed or less: the start bit reaches into bit 0, and no bit stands alone.
func isStretched(b byte) bool {
	const innerBits = 0x7E
	return b&1 == 0 && (b^b<<1)&(b^b>>1)&innerBits == 0
}

func (c *lineCheck) warned(w device.Warning) {
	switch w.Kind {
	case device.LineFault:
		c.faults++
	case device.UnknownCommand, device.OutOfRange:
		c.nonsense++
		if len(c.texts) < manyTexts && !slices.Contains(c.texts, w.Text) {
			c.texts = append(c.texts, w.Text)
		}
	}
}

func (w *window) garbled() bool {
	if w.bytes < leastEvidence {
		return false
	}
	refused := w.nonsense > w.bytes/2 || w.faults > w.bytes/4
	noise := len(w.texts) == manyTexts && w.nonsense > w.bytes/64 && w.high > w.sampled/3
	slowHost := w.stretched > w.sampled*9/10 && w.high > w.sampled/8 && w.control > w.sampled/16
	// A fast host's messages fold into few distinct bytes. At only twice the
	// speed they pass for text in a code page, and may get no hint.
	fastHost := len(w.texts) >= manyTexts/2 && w.nonsense > w.bytes/8 && w.high > w.sampled/8
	return refused || noise || slowHost || fastHost
}
