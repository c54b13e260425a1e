// Package listen finds the settings of a live line, and then the panel that its host expects. It is
// detect --line, and docs/guides/identify-a-panel.md describes the method.
//
// It listens faster than the host sends, because the wrong bytes then show the host's rate. At that
// rate, the top bits and the errors show the format. Package detect judges the bytes.
package listen

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

// DefaultTimeout leaves time to walk to a machine and restart it three times.
const DefaultTimeout = 10 * time.Minute

// budget is how long a search may take if the host keeps drawing.
const budget = 14 * time.Second

// These reasons join those of package detect.
const (
	Silent   detect.Reason = "silent"
	Inverted detect.Reason = "inverted"
)

// Port is a line that can only be read, such as a line.Monitor. Closing that restores its settings.
type Port interface {
	// Adjustable is false for a line whose bytes do not depend on its settings.
	Adjustable() bool
	Configure(wire.Port) error
	// Read waits for bytes. Those with an error or a ninth bit are marked, if the port can tell.
	Read(context.Context) ([]wire.Chunk, error)
}

// Progress is the state of a search.
type Progress struct {
	// Trying is how the port is set. It is zero on a line without settings.
	Trying wire.Port
	// Bytes is how many have arrived at these settings.
	Bytes int
	// Waiting says that the host has gone quiet, and the user should restart the machine.
	Waiting bool
	// Restarts is how many restarts have been asked for, with the one that is awaited.
	Restarts int
	// Best is the answer so far, or nil before the traffic has made sense.
	Best *detect.Result
}

// Outcome is what a search has found.
type Outcome struct {
	// Line is nil if the settings were not found, or the line has none. It is also in Result.
	Line *traffic.Line `json:"-"`
	// Data is the host's bytes as the right settings give them. A marked chunk has its ninth bit set.
	Data []wire.Chunk `json:"-"`
	detect.Result
	// Notes say what the search could not find out.
	Notes []string `json:"notes,omitempty"`
}

// Run searches until it has an answer or ctx ends, and then returns what it has found. It calls
// report at each change of the progress. The error is the port's, and comes with the outcome so far.
func Run(ctx context.Context, port Port, report func(Progress)) (Outcome, error) {
	s := &search{listener: listener{ctx: ctx, port: port, report: report, began: time.Now(), lastByte: time.Now()}}
	if port.Adjustable() {
		s.findSettings()
	} else {
		s.takeBytes()
	}
	if ctx.Err() != nil && errors.Is(s.err, ctx.Err()) {
		s.err = nil
	}
	return s.outcome(), s.err
}

// A search is the state of [Run].
type search struct {
	listener
	line  *traffic.Line
	data  []wire.Chunk
	notes []string
	// likelyBaud is the rate that a faster setting has shown, or 0.
	likelyBaud int
}

// takeBytes listens to a line without settings.
func (s *search) takeBytes() {
	s.notes = append(s.notes, "This kind of line has no baud rate or format, so the answer is for its bytes alone.")
	heard := s.hear(wire.Port{}, request{ask: always})
	s.accept(nil, heard.chunks(nil))
	s.gather(wire.Port{}, nil)
}

// accept makes a line and its bytes the answer so far.
func (s *search) accept(line *traffic.Line, data []wire.Chunk) {
	s.line, s.data = line, data
	s.progress.Best = new(judge(line, data))
	s.report(s.progress)
}

// gather listens at the right settings until the bytes name a panel or a protocol, the host stops,
// or the time is up.
func (s *search) gather(port wire.Port, decode func(char) char) {
	const longest = 4 * time.Second
	until := time.Now().Add(longest)
	if !s.hasTimeFor(longest) {
		until = s.began.Add(budget)
	}
	for s.err == nil && time.Now().Before(until) && !isNamed(s.progress.Best) {
		heard := s.hear(port, request{until: until})
		if len(heard.chars) == 0 {
			return
		}
		s.accept(s.line, append(s.data, heard.chunks(decode)...))
	}
}

func (s *search) outcome() Outcome {
	o := Outcome{Line: s.line, Data: s.data, Result: judge(s.line, s.data), Notes: s.notes}
	switch {
	case s.line != nil && s.line.Inverted:
		o.Guess, o.Inconclusive = nil, &detect.Inconclusive{
			Reason: Inverted, Text: fmt.Sprintf("inverted levels at %d baud", s.line.Baud),
			Advice: "No port can read the line like this. Correct the wiring, and listen again.",
		}
	case s.line != nil && s.line.Format == "" && len(s.line.Formats) == 0:
		o.Guess, o.Inconclusive = nil, &detect.Inconclusive{
			Reason: detect.Noise,
			Text:   fmt.Sprintf("no format makes sense at %d baud, so the levels may be inverted", s.line.Baud),
			Advice: "Listen again. If that gives the same, swap the wires of an RS-485 pair, or check that the " +
				"adapter suits the line's levels. It may also be an unknown binary protocol.",
		}
	case s.line != nil || len(s.data) > 0:
	case !s.anyTraffic:
		o.Inconclusive = &detect.Inconclusive{
			Reason: Silent, Text: "a silent line",
			Advice: "Check that the machine is on, that the adapter's receive input is on the wire on which " +
				"the host sends, and that ground is connected. Then restart the machine while this command listens.",
		}
		if s.anyBytes {
			o.Notes = append(o.Notes, "A few stray bytes arrived, as when a machine is switched on or off.")
		}
	case s.ctx.Err() != nil || s.err != nil:
		o.Inconclusive = &detect.Inconclusive{
			Reason: detect.TooLittle, Text: "too little, since the search ended before the traffic made sense",
			Advice: "Listen for longer, and restart the machine each time that you are asked to.",
		}
		if s.likelyBaud > 0 {
			o.Notes = append(o.Notes, fmt.Sprintf("The bytes so far point to %d baud.", s.likelyBaud))
		}
	default:
		o.Inconclusive = &detect.Inconclusive{
			Reason: detect.Noise, Text: "noise at every baud rate",
			Advice: "Check the ground, and that the adapter suits the line's levels. " +
				"The rate may also be an unusual one.",
		}
	}
	return o
}

func judge(line *traffic.Line, data []wire.Chunk) detect.Result {
	d := detect.New()
	if line != nil {
		d.SetLine(*line)
	}
	for _, c := range data {
		d.Add(c)
	}
	return d.Result()
}

// isNamed reports whether a result names a panel or another protocol.
func isNamed(r *detect.Result) bool { return r.Guess != nil || r.Inconclusive.Reason == detect.Foreign }
