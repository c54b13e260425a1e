// Package hexdump reads bytes that were written down as hexadecimal text, for package capture. It
// accepts a "list", which is bytes in one of the usual notations, and a "dump", which is the rows
// of xxd, hexdump -C or od with their offsets. Ambiguous input is an error, not a guess.
package hexdump

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// pieceSize is how much of a line is in memory at once. A row of a dump must fit; a longer line of
// a list is read in pieces.
const pieceSize = 64 << 10

// NewReader returns a reader of the bytes that the hex text in r encodes. It works a line at a
// time, in constant memory. A syntax error has the form NAME:LINE:COLUMN: cause, and is returned
// after the bytes that precede it.
func NewReader(r io.Reader, name string) io.Reader { return newReader(r, name) }

// AppendLine appends the bytes of one line of a list, for a reader that has removed the line's time
// or label. Its error names no place.
func AppendLine(data []byte, line string) ([]byte, error) {
	var l list
	if _, f := l.scan(&data, plainSpaces([]byte(line)), 0, true); f != nil {
		return data, f.cause
	}
	return data, nil
}

func newReader(r io.Reader, name string) *reader {
	return &reader{in: bufio.NewReaderSize(textfile.NewReader(r), pieceSize), name: name}
}

type reader struct {
	in   *bufio.Reader
	name string
	err  error

	line    int
	midLine bool   // the last piece did not end its line
	column  int    // characters of this line before carry
	carry   []byte // the end of the last piece, which may be half a byte

	list  list
	marks marks
	dump  dump
	row   row
	held  heldLine

	out  []byte // decoded bytes, to be returned after the dump's pending repeats
	sent int    // how many of out have been returned
}

// heldLine is a line that could be a list, or else a row or a time. The next line decides.
type heldLine struct {
	text []byte
	line int
}

func (r *reader) Read(p []byte) (n int, err error) {
	for n < len(p) {
		switch {
		case r.dump.pending > 0:
			n += r.dump.repeat(p[n:])
		case r.sent < len(r.out):
			copied := copy(p[n:], r.out[r.sent:])
			n, r.sent = n+copied, r.sent+copied
		case n > 0 && (r.err != nil || !r.lineIsBuffered()):
			return n, nil //nolint:nilerr // the next call returns it, after these bytes
		case r.err != nil:
			return 0, r.err
		default:
			r.out, r.sent = r.out[:0], 0
			r.err = r.readPiece()
		}
	}
	return n, nil
}

// lineIsBuffered reports whether the next line can be read without blocking.
func (r *reader) lineIsBuffered() bool {
	waiting, _ := r.in.Peek(r.in.Buffered())
	return bytes.IndexByte(waiting, '\n') >= 0
}

// readPiece decodes a line, or the next piece of a long one. Pieces are counted
// from the start of the line, so how the input arrives does not matter.
func (r *reader) readPiece() error {
	text, err := r.in.ReadSlice('\n')
	whole := !errors.Is(err, bufio.ErrBufferFull)
	if whole && err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	if r.midLine {
		r.carry = append(r.carry, text...)
		text = r.carry
	} else {
		r.line, r.column = r.line+1, 0
	}
	text = plainSpaces(bytes.TrimSuffix(text, []byte("\n")))
	if failure := r.decode(text, whole); failure != nil {
		return failure
	}
	r.midLine = !whole
	if errors.Is(err, io.EOF) {
		return r.finish()
	}
	return nil
}

// decode reads one line, or a piece of one if whole is false, as a list or as a row.
func (r *reader) decode(text []byte, whole bool) error {
	if r.midLine || r.list.inBlockComment {
		return r.readList(text, 0, whole)
	}
	start := skipSpaces(text, 0)
	if whole && (start == len(text) || isComment(text[start:])) {
		return nil
	}
	if err := r.decodeHeld(text[start:]); err != nil {
		return err
	}
	if r.dump.rows == 0 {
		kind, f := r.row.classify(text)
		startsWithTime := whole && r.marks.lines == 0 && isLoneTime(text[start:])
		switch {
		case f != nil:
			return r.locate(r.line, text, f)
		case kind == isList && !startsWithTime, kind == undecided && !whole && !r.row.padded():
			return r.startList(text, whole)
		case kind != isRow && whole:
			r.held = heldLine{append(r.held.text[:0], text...), r.line}
			return nil
		}
	}
	if !whole {
		tooLong := errorAt(start, "a row of a dump is longer than the limit of %d KB", pieceSize>>10)
		return r.locate(r.line, text, tooLong)
	}
	return r.readRow(r.line, text)
}

// decodeHeld decodes the held line, if there is one, now that the next is known.
func (r *reader) decodeHeld(next []byte) error {
	text, line := r.held.text, r.held.line
	if line == 0 {
		return nil
	}
	r.held.line = 0
	r.row.classify(text)
	switch start := skipSpaces(text, 0); {
	case isLoneTime(text[start:]):
		// Alone, or before more bytes of its kind, 20:20:20 is three bytes.
		if next != nil && (!mayBeTime(next) || isLoneTime(next)) {
			return r.locate(line, text, notATime(start))
		}
	case r.row.isFollowedBy(next):
		return r.readRow(line, text)
	case r.row.padded():
		return r.locate(line, text, errorAt(r.row.start,
			"%s may be an offset or bytes: put a colon after an offset, or spaces between bytes", r.row.offset))
	}
	_, f := r.list.scan(&r.out, text, 0, true)
	return r.locate(line, text, f)
}

func (r *reader) startList(text []byte, whole bool) error {
	if f := r.marks.check(text); f != nil {
		return r.locate(r.line, text, f)
	}
	start, f := r.list.preamble(text)
	if f != nil {
		return r.locate(r.line, text, f)
	}
	return r.readList(text, start, whole)
}

func (r *reader) readList(text []byte, start int, whole bool) error {
	end, f := r.list.scan(&r.out, text, start, whole)
	if f != nil {
		return r.locate(r.line, text, f)
	}
	if r.list.inBlockComment && r.list.commentAt >= 0 {
		r.list.unclosed = r.locate(r.line, text, errorAt(r.list.commentAt, "this comment has no closing */"))
	}
	if !whole {
		r.column += utf8.RuneCount(text[:end])
		r.carry = append(r.carry[:0], text[end:]...)
	}
	return nil
}

func (r *reader) readRow(line int, text []byte) error {
	if start := skipSpaces(text, 0); text[start] == '*' && skipSpaces(text, start+1) == len(text) {
		r.dump.starLine, r.dump.starColumn = line, start+1
		return nil
	}
	f := r.row.parse(text, true)
	if f == nil {
		f = r.dump.add(&r.row)
	}
	if f == nil {
		r.out = append(r.out, r.row.data...)
	}
	return r.locate(line, text, f)
}

// finish returns the error for anything left open at the end of the input, or io.EOF.
func (r *reader) finish() error {
	err := r.decodeHeld(nil)
	switch {
	case err != nil:
		return err
	case r.list.inBlockComment:
		return r.list.unclosed
	case r.dump.starLine > 0:
		return fmt.Errorf("%s:%d:%d: no offset follows this *, so the number of repeats is unknown: "+
			"the dump is cut off", r.name, r.dump.starLine, r.dump.starColumn)
	}
	return io.EOF
}

// locate returns f with its file, line and column, or nil if f is nil.
func (r *reader) locate(line int, text []byte, f *syntaxError) error {
	if f == nil {
		return nil
	}
	return fmt.Errorf("%s:%d:%d: %w", r.name, line, r.column+utf8.RuneCount(text[:f.at])+1, f.cause)
}
