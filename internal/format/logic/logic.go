// Package logic finds the serial lines in a logic analyser's capture, and decodes them into
// the pieces of package traffic.
//
// Open reads the level changes that package samples gives, and keeps a trace of each channel:
// some stretches of its edges, spread over the capture. It runs a software UART over the trace
// at each likely rate, polarity and character length, and takes the settings that explain the
// edges best. Next then runs that UART over the whole capture. Memory does not grow with the file.
package logic

import (
	"errors"
	"fmt"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/logic/samples"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

// SniffLength is how much of a file's start is enough for Detect.
const SniffLength = samples.SniffLength

// Detect completes "read FILE as ..." for the file that begins with start. It returns "" if
// that is neither a sigrok session nor a VCD file.
func Detect(start []byte) string { return samples.Detect(start) }

// Options override what Open would find. A zero field is found from the samples.
type Options struct {
	// Channels are the names of the only channels to decode.
	Channels []string
	Baud     int
	// Format is such as "7e1".
	Format             string
	Inverted, NinthBit *bool
}

// constraints are the options that bear on one channel's settings.
type constraints struct {
	baud               int
	format             wire.Format
	inverted, ninthBit *bool
}

func (o Options) constraints() (c constraints, err error) {
	c = constraints{baud: o.Baud, inverted: o.Inverted, ninthBit: o.NinthBit}
	if o.Baud < 0 {
		return c, fmt.Errorf("%d is no baud rate", o.Baud)
	}
	if o.Format == "" {
		return c, nil
	}
	c.format, err = wire.ParseFormat(o.Format)
	if err == nil && c.wantsNinthBit() && (c.format.DataBits != 8 || c.format.Parity != wire.NoParity) {
		err = errors.New("a ninth bit follows 8 data bits in the place of parity, so the format must be 8n1 or 8n2")
	}
	return c, err
}

func (c constraints) wantsNinthBit() bool { return c.ninthBit != nil && *c.ninthBit }

// Channel is a channel that carries a serial line.
type Channel struct {
	Name string
	Line traffic.Line
}

// Open finds the serial lines in a capture, and fails if there is none. Errors and warnings
// begin with name. Both Open and Next call warn, for each doubt and for faults on a line.
func Open(data *io.SectionReader, name string, o Options, warn func(string)) (*Capture, error) {
	given, err := o.constraints()
	if err != nil {
		return nil, err
	}
	file, err := samples.Open(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	found, warnf := findings{name: name}, warnAbout(name, warn)
	f := finder{file: file, given: given, warnf: func(format string, args ...any) {
		found.warnings = append(found.warnings, fmt.Sprintf(format, args...))
		warnf(format, args...)
	}}
	found.lines, err = f.find(o.Channels)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	found.survey = f.survey
	return newCapture(found, warnf), nil
}

// findings are the result of the search for serial lines. Decoding does not change them.
type findings struct {
	name     string
	survey   *survey
	lines    []*line
	warnings []string
}

// Reopen returns what a second Open of the same file would, with the same warnings, but does not
// search for the lines and their settings again.
func (c *Capture) Reopen(warn func(string)) *Capture {
	warnf := warnAbout(c.name, warn)
	for _, warning := range c.warnings {
		warnf("%s", warning)
	}
	return newCapture(c.findings, warnf)
}

// warnAbout returns a function that puts name before each warning. warn may be nil.
func warnAbout(name string, warn func(string)) func(format string, args ...any) {
	return func(format string, args ...any) {
		if warn != nil {
			warn(name + ": " + fmt.Sprintf(format, args...))
		}
	}
}
