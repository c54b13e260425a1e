package recording

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// MaxLine is the longest line that is read. A header with a full EEPROM is much shorter.
const MaxLine = 16 << 20

var headerStart = lazy.Regexp(`"faceplate"\s*:\s*"` + signature + `"`)

// LooksLike reports whether the first bytes of a file hold a recording's header. If the
// header is not the first line, reading fails, which is better than treating the file as raw bytes.
func LooksLike(start []byte) bool {
	text, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(start))) // start may end inside a character
	return headerStart().Match(text)
}

// Reader reads a recording as a stream.
type Reader struct {
	Header Header

	name   string
	warn   func(string)
	lines  *bufio.Scanner
	number int
	config device.Config
	at     time.Duration
	ended  bool
}

// NewReader reads the header. warn is called if events are missing. Errors and
// warnings begin with name and the line number.
func NewReader(in io.Reader, name string, warn func(string)) (*Reader, error) {
	r := &Reader{name: name, warn: warn, lines: bufio.NewScanner(textfile.NewReader(in))}
	r.lines.Buffer(nil, MaxLine)
	line, err := r.nextLine()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	// Check the version first, since a later version may have changed the other fields.
	var format struct {
		Faceplate string
		Version   int
	}
	err = json.Unmarshal(line, &format)
	switch {
	case err != nil && headerStart().Match(line):
		return nil, r.fault(fmt.Errorf("the recording's header is cut off or damaged: %w", err))
	case err != nil || format.Faceplate != signature:
		return nil, fmt.Errorf("%s is no recording: its first line must be the header that --record writes", name)
	case format.Version < 1 || format.Version > Version:
		return nil, r.fault(fmt.Errorf("the recording has version %d, and this Faceplate reads up to version %d",
			format.Version, Version))
	}
	var header headerLine
	err = json.Unmarshal(line, &header)
	if err == nil {
		r.Header, err = header.header()
	}
	if err == nil {
		r.config, _, err = r.Header.Configure()
	}
	if err != nil {
		return nil, r.fault(err)
	}
	r.Header.keepFormerROM(r.config)
	return r, nil
}

func (r *Reader) fault(err error) error { return fmt.Errorf("%s:%d: %w", r.name, r.number, err) }

func (r *Reader) nextLine() ([]byte, error) {
	for r.lines.Scan() {
		r.number++
		// A crash can leave zeros where the last lines were to go.
		if line := bytes.Trim(r.lines.Bytes(), " \t\x00"); len(line) > 0 {
			return line, nil
		}
	}
	err := r.lines.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s:%d: the line is longer than %d MB", r.name, r.number+1, MaxLine>>20)
	case err != nil:
		return nil, err
	}
	return nil, io.EOF
}

// Next returns the next event, or [io.EOF]. Times never run backward.
func (r *Reader) Next() (Event, error) {
	text, err := r.nextLine()
	if errors.Is(err, io.EOF) && !r.ended {
		r.warnCutOff(r.number, "after this line")
	}
	if err != nil {
		return Event{}, err
	}
	var line eventLine
	if err := json.Unmarshal(text, &line); err != nil {
		damaged, number := r.fault(fmt.Errorf("the line is damaged: %w", err)), r.number
		_, next := r.nextLine()
		if !errors.Is(next, io.EOF) { // only the last line can be cut off
			return Event{}, damaged
		}
		r.warnCutOff(number, "inside this line")
		return Event{}, io.EOF
	}
	e, err := line.event()
	for i := 0; i < len(e.Keys) && err == nil; i++ {
		_, err = r.config.Key(e.Keys[i])
	}
	if err != nil {
		return Event{}, r.fault(err)
	}
	if e.Kind == Gap {
		r.warn(r.fault(errors.New("events are missing here, so later screens may be wrong")).Error())
	}
	r.at, r.ended = max(r.at, e.At), e.Kind == End
	e.At = r.at
	return e, nil
}

func (r *Reader) warnCutOff(number int, where string) {
	r.ended = true
	r.warn(fmt.Sprintf("%s:%d: the recording is cut off %s, by a crash or a full disk, "+
		"or is still being written; it was read up to its last whole line", r.name, number, where))
}
