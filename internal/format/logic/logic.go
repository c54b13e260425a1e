// Package logic finds the serial lines in a logic analyser's capture and decodes them.
package logic

import (
	"fmt"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/logic/samples"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
)

// Detect completes "read FILE as ...", or returns "" if the file is neither .sr nor VCD.
func Detect(start []byte) string { return samples.Detect(start) }

// Options override what Open would find. A zero field is found from the samples.
type Options struct {
	Channels           []string
	Baud               int
	Format             string
	Inverted, NinthBit *bool
}

// Channel is a channel that carries a serial line.
type Channel struct {
	Name string
	Line traffic.Line
}

// Capture is an open capture.
type Capture struct{ Channels []Channel }

// Open finds the serial lines in a capture.
func Open(data *io.SectionReader, name string, _ Options, _ func(string)) (*Capture, error) {
	_, err := samples.Open(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return nil, fmt.Errorf("%s: samples cannot be decoded yet", name)
}

// Next returns the next piece of any channel, or io.EOF.
func (c *Capture) Next() (traffic.Piece, error) { return traffic.Piece{}, io.EOF }
