package logs

import (
	"bytes"
	"io"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// The logs of terminal programs are the raw bytes, with marks of the program among them.

// longestMark is more than the length of any such mark.
const longestMark = 128

// rawLines splits after each LF, and keeps it. A long line is returned in parts, but never so that
// a mark at its end is cut.
func rawLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	switch end := bytes.IndexByte(data[:min(len(data), pieceSize)], '\n'); {
	case end >= 0:
		advance = end + 1
	case len(data) >= pieceSize:
		advance = pieceSize - longestMark
	case atEOF && len(data) > 0:
		advance = len(data)
	default:
		return 0, nil, nil
	}
	return advance, data[:advance], nil
}

// puttyHeader starts each session. In a log that is appended to, it follows the last byte directly.
var puttyHeader = lazy.Regexp(`(?:=~){11}= (?:Pu|Ki)TTY log [\d.]+ [\d:]+ (?:=~){11}=\r?\n$`)

func detectPuTTY(s *sample) *Layout {
	first, _, _ := bytes.Cut(s.raw, []byte("\n"))
	if len(first) > longestMark || !puttyHeader().MatchString(string(first)+"\n") {
		return nil
	}
	return &Layout{Name: "a PuTTY log", open: func(in io.Reader, out *output) traffic.Reader {
		return newLineReader(in, rawLines, putty{}, out)
	}}
}

type putty struct{ nothingHeld }

func (putty) parse(out *output, line string) error {
	if strings.Contains(line, "TTY log") {
		line = strings.TrimSuffix(line, puttyHeader().FindString(line[max(len(line)-longestMark, 0):]))
	}
	if out.line == 1 {
		line = strings.TrimPrefix(line, "\uFEFF")
	}
	out.add("", []byte(line))
	return nil
}

// tioStamp is what tio -t puts before the first character of a line, other than a CR.
var tioStamp = lazy.Regexp(`^(\r*)\[((?:\d{4}-\d\d-\d\d[T ])?\d\d:\d\d:\d\d\.\d{3})\] `)

func detectTio(s *sample) *Layout {
	var p tio
	var last string
	for line := range bytes.Lines(s.raw) {
		stamp := tioStamp().FindSubmatch(line[:min(len(line), longestMark)])
		switch {
		case stamp != nil:
			// With --timestamp-format 24hour-delta, the times stay near zero and go up and down.
			p.deltas = p.deltas || strings.HasPrefix(last, "00:") && string(stamp[2]) < last
			last = string(stamp[2])
		case len(bytes.Trim(line, "\r\n")) > 0 && (last == "" || bytes.HasSuffix(line, []byte("\n"))):
			return nil
		}
	}
	if last == "" {
		return nil
	}
	return &Layout{Name: "a log of tio -t", open: func(in io.Reader, out *output) traffic.Reader {
		return newLineReader(in, rawLines, &tio{deltas: p.deltas}, out)
	}}
}

type tio struct {
	nothingHeld
	deltas  bool
	midLine bool
}

func (p *tio) parse(out *output, line string) error {
	stamp := tioStamp().FindStringSubmatch(line[:min(len(line), longestMark)])
	if stamp != nil && !p.midLine {
		out.add("", []byte(stamp[1]))
		line = line[len(stamp[0]):]
		if p.deltas {
			out.last, out.started = 0, true
		}
		if err := out.setStamp(stamp[2]); err != nil {
			return err
		}
	}
	p.midLine = !strings.HasSuffix(line, "\n")
	out.add("", []byte(line))
	return nil
}
