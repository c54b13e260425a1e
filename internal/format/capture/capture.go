// Package capture reads captured serial traffic in any form: raw bytes, a recording, another
// tool's log (package logs) or a logic analyser's samples (package logic). It presents each as
// the events of a recording, so that a tool need not know the form.
package capture

import (
	"bytes"
	"errors"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/format/logic"
	"github.com/faceplate-hmi/faceplate/internal/format/logs"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

const readSize = 64 << 10

// Form says what to take a capture for. A recording is recognized under each.
type Form string

// The forms, as --input spells them.
const (
	Raw  Form = "raw"
	Hex  Form = "hex"
	Auto Form = "auto" // whatever its content shows it to be
)

// Options say how to read a capture.
type Options struct {
	Name string // for messages
	Form Form
	// File is the same input as a regular file, or nil for a pipe.
	File  *io.SectionReader
	Logic logic.Options
	// Earlier is an earlier reading of File with the same Logic, or nil. The serial lines that it has
	// found in samples are not searched for again.
	Earlier *Source
	// SamplesOnly names an option in Logic that the user has given, which any other form refuses.
	SamplesOnly string
	// HostSide is the label of the host's side. If it is "", the side with the highest Score is taken.
	HostSide string
	// Score returns how much some bytes look like a host's, in the bits of package detect.
	Score func([]wire.Chunk) float64
	// Note is told what the capture was taken for, and Warn gets hints and doubts.
	Note, Warn func(string)
}

// takenFor tells the user what form was found, unless the user has named one.
func (o Options) takenFor(form string) {
	if o.Form == Auto {
		o.Note("reading " + o.Name + " as " + form)
	}
}

// Source is an open capture.
type Source struct {
	// Header is nil unless the capture is a recording.
	Header *recording.Header
	// Line is nil unless the capture tells the settings of the host's line.
	Line *traffic.Line
	// Imported says that the capture is another tool's log or samples.
	Imported bool
	// TwoWay says that an imported capture has the panel's side too, in what has been read of it.
	TwoWay bool
	// Escaped says that a byte with its ninth bit set would be spelled FF 00 X, as on a pty.
	Escaped bool

	next    func() (recording.Event, error)
	close   func() error
	samples *logic.Capture // nil for any other form
}

// Open reads as much of in as it needs to know its form.
func Open(in io.Reader, o Options) (*Source, error) {
	start, err := readStart(in, o.Form)
	if err != nil {
		return nil, err
	}
	in = io.MultiReader(bytes.NewReader(start), in)
	findLayout := logs.Detect
	if o.Form == Raw {
		findLayout = logs.Guess // raw bytes are read as they are, so a layout only gives a hint
	}
	samples, layout := logic.Detect(start), findLayout(start)
	switch {
	case o.SamplesOnly != "" && samples == "":
		return nil, errors.New(o.Name + " holds no logic analyser's samples, so " + o.SamplesOnly + " does not apply")
	case recording.LooksLike(start):
		o.takenFor("a recording")
		return openRecording(in, o)
	case o.Form == Auto && samples != "":
		o.takenFor(samples)
		return openSamples(in, o)
	case layout != nil && (o.Form == Auto || o.Form == Hex && layout.Hex):
		o.takenFor(layout.Name)
		return openLog(in, layout, start, o)
	case o.HostSide != "":
		return nil, errors.New(o.Name + " is not read as a log with sides, so --host-side does not apply")
	case o.Form == Hex:
		if layout != nil && !layout.Unsure {
			o.Warn(o.Name + " looks like " + layout.Name + ": if it is, use --input auto")
		}
		in = hexdump.NewReader(in, o.Name)
	case o.Form == Auto:
		o.takenFor("raw bytes")
	case samples != "":
		o.Warn(o.Name + " looks like " + samples + ": if it is, add --input auto")
	case hexdump.LooksLike(start):
		o.Warn(o.Name + " looks like a hex dump: if it is one, add --input hex or --input auto")
	case layout != nil && !layout.Unsure:
		o.Warn(o.Name + " looks like " + layout.Name + ": if it is, add --input auto")
	}
	return openRaw(in), nil
}

// readStart returns the first bytes of in. So as not to delay a live stream of raw bytes, it
// waits for more than one read only if they may be a recording.
func readStart(in io.Reader, form Form) ([]byte, error) {
	const headerStart = 64 // bytes, for a recording's first field in any encoding
	start := make([]byte, logs.SniffSize)
	n, err := io.ReadAtLeast(in, start, 1)
	text := bytes.TrimLeft(start[:n], "\xef\xbb\xbf\xfe\xff\x00") // the bytes of any byte-order mark
	wanted := n
	switch {
	case form == Auto:
		wanted = len(start)
	case len(text) == 0 && start[0] != 0 || bytes.HasPrefix(text, []byte("{")):
		wanted = headerStart
	}
	if err == nil && n < wanted {
		var more int
		more, err = io.ReadAtLeast(in, start[n:], wanted-n)
		n += more
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = nil
	}
	return start[:n], err
}

func openRaw(in io.Reader) *Source {
	buf, chunks := make([]byte, readSize), make([]wire.Chunk, 1)
	return &Source{Escaped: true, next: func() (recording.Event, error) {
		n, err := io.ReadAtLeast(in, buf, 1)
		chunks[0].Data = buf[:n]
		return recording.Event{Kind: recording.FromHost, Chunks: chunks}, err
	}}
}

func openRecording(in io.Reader, o Options) (*Source, error) {
	r, err := recording.NewReader(in, o.Name, o.Warn)
	if err != nil {
		return nil, err
	}
	s := &Source{Header: &r.Header, next: r.Next}
	if config, _, err := r.Header.Configure(); err == nil { // the tool that needs the model reports the error
		port := config.Port()
		s.Line = &traffic.Line{Baud: port.Baud, Format: port.Format.String(), NinthBit: port.NinthBit}
	}
	return s, nil
}

func openLog(in io.Reader, layout *logs.Layout, start []byte, o Options) (*Source, error) {
	limit := lookAhead
	if o.Form == Hex && o.File == nil {
		// Hex from a pipe may be live, so only the lines that have arrived decide the sides.
		lines := start[:bytes.LastIndexByte(start, '\n')+1]
		arrived := sides{pieces: layout.Open(bytes.NewReader(lines), o.Name, func(string) {})}
		_, size := arrived.readAhead(lookAhead)
		limit = max(size, 1)
	}
	sides, err := findSides(layout.Open(in, o.Name, o.Warn), limit, o)
	if err != nil {
		return nil, err
	}
	s := &Source{Imported: true, Escaped: true}
	s.follow(sides)
	return s, nil
}

// follow takes the events from sides, whose panel may first speak at any time.
func (s *Source) follow(sides *sides) {
	s.TwoWay = sides.hasPanel
	s.next = func() (recording.Event, error) {
		e, err := sides.next()
		s.TwoWay = sides.hasPanel
		return e, err
	}
}

func openSamples(in io.Reader, o Options) (_ *Source, err error) {
	s := &Source{Imported: true}
	defer func() {
		if err != nil {
			_ = s.Close()
		}
	}()
	if o.File == nil {
		o.File, s.close, err = Spool(in)
		if err != nil {
			return nil, err
		}
	}
	if o.Earlier != nil && o.Earlier.samples != nil {
		s.samples = o.Earlier.samples.Reopen(o.Warn)
	} else {
		s.samples, err = logic.Open(o.File, o.Name, o.Logic, o.Warn)
	}
	if err != nil {
		return nil, err
	}
	for _, c := range s.samples.Channels {
		o.Note("channel " + c.Name + " is a serial line at " + c.Line.String())
	}
	sides, err := findSides(s.samples, lookAhead, o)
	if err != nil {
		return nil, err
	}
	s.follow(sides)
	for _, c := range s.samples.Channels {
		if c.Name == sides.host {
			s.Line = &c.Line
		}
	}
	return s, nil
}

// Next returns the next event, which is valid until the next call, or [io.EOF]. In a capture
// without times, every event is at time 0.
func (s *Source) Next() (recording.Event, error) { return s.next() }

// Close removes any temporary file. It leaves the input open.
func (s *Source) Close() error {
	if s.close == nil {
		return nil
	}
	return s.close()
}
