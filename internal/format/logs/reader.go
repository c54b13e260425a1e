package logs

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

const (
	lineLimit = 64 << 20
	pieceSize = 64 << 10
)

// parser reads the lines of one layout. The reader adds the file and the line to its errors.
type parser interface {
	// parse reads a line, and adds its bytes to out.
	parse(out *output, line string) error
	// finish is called after the last line.
	finish(out *output) error
}

// nothingHeld is the finish method of a parser that keeps no bytes from one line to the next.
type nothingHeld struct{}

func (nothingHeld) finish(*output) error { return nil }

// textLayout returns the layout of a text file. Each reader gets its own copy of the parser, whose
// lines come without their ends.
func textLayout[T any, P interface {
	*T
	parser
}](name string, hex bool, initial T) *Layout {
	return &Layout{Name: name, Hex: hex, open: func(in io.Reader, out *output) traffic.Reader {
		p := initial
		return newLineReader(textfile.NewReader(in), bufio.ScanLines, P(&p), out)
	}}
}

// lineReader feeds a parser, and returns the pieces that it makes.
type lineReader struct {
	source *watchedReader
	lines  *bufio.Scanner
	parser parser
	out    *output
	err    error
}

func newLineReader(in io.Reader, split bufio.SplitFunc, p parser, out *output) *lineReader {
	r := &lineReader{source: &watchedReader{Reader: in}, parser: p, out: out}
	r.lines = bufio.NewScanner(r.source)
	r.lines.Buffer(make([]byte, pieceSize), lineLimit)
	searched := 0 // so that a long line that arrives in small reads is not searched again and again
	r.lines.Split(func(data []byte, atEOF bool) (advance int, line []byte, err error) {
		if !atEOF && searched > 2*pieceSize && bytes.IndexByte(data[searched:], '\n') < 0 {
			searched = len(data)
			return 0, nil, nil
		}
		advance, line, err = split(data, atEOF)
		searched = 0
		if advance == 0 {
			searched = len(data)
		}
		return advance, line, err
	})
	return r
}

func (r *lineReader) Next() (traffic.Piece, error) {
	for {
		if piece, ok := r.out.take(); ok {
			return piece, nil
		}
		if r.err != nil {
			return traffic.Piece{}, r.err
		}
		r.err = r.readLine()
	}
}

func (r *lineReader) readLine() error {
	if r.lines.Scan() {
		r.out.line++
		err := r.parser.parse(r.out, r.lines.Text())
		if err != nil && r.source.err != nil && !errors.Is(r.source.err, errCut) && !r.lines.Scan() {
			return r.source.err // the failed read cut this line short
		}
		return r.out.locate(err)
	}
	err := r.lines.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		r.out.line++
		return r.out.locate(fmt.Errorf("the line is longer than the limit of %d MiB", lineLimit>>20))
	case err != nil:
		return err
	}
	err = r.parser.finish(r.out)
	if err == nil && !r.out.sawBytes {
		err = errors.New("the log ends without any bytes of a serial line: capture again while the host is sending")
	}
	if err != nil {
		return r.out.locate(err)
	}
	return io.EOF
}

// watchedReader remembers a failed read.
type watchedReader struct {
	io.Reader
	err error
}

func (w *watchedReader) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		w.err = err
	}
	return n, err
}

// byteReader returns bytes that have neither sides nor times.
type byteReader struct {
	in  io.Reader
	buf [pieceSize]byte
}

func (r *byteReader) Next() (piece traffic.Piece, err error) {
	n, err := io.ReadAtLeast(r.in, r.buf[:], 1)
	piece.Data = r.buf[:n]
	return piece, err
}

// refusal returns the layout of a file that cannot be read, for the reason given.
func refusal(name, reason string) *Layout {
	return &Layout{Name: name, open: func(_ io.Reader, out *output) traffic.Reader {
		return &byteReader{in: failingReader{fmt.Errorf("%s: %s", out.name, reason)}}
	}}
}

// doubtful is a refusal of numbers that can be read in more than one way.
func doubtful(name, reason string) *Layout {
	l := refusal(name, reason)
	l.doubt = true
	return l
}

// dotsForControls is the reason to refuse a log that shows only printable characters.
const dotsForControls = "this log has a dot in place of each control code, so ESC and others are lost: "

// strayLine returns the error for a line that does not belong to a layout.
func strayLine(line, layout string) error {
	return fmt.Errorf("%.40q is not a line of %s: correct or remove it", line, layout)
}
