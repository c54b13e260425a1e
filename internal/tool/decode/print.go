package decode

import (
	"bufio"
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The least widths of a line's first two columns.
const offsetWidth, bytesWidth = 6, 28

var blanks = strings.Repeat(" ", bytesWidth)

// Printer is a decoder that writes each entry on a line. A long capture has millions, so it
// formats them itself: packages fmt and json would take several times as long as the decoding.
type Printer struct {
	Decoder
	out *bufio.Writer
}

// NewTextPrinter returns a printer whose lines are those of [Entry.String].
func NewTextPrinter(w io.Writer) *Printer { return newPrinter(w, (*Printer).printText) }

// NewJSONPrinter returns a printer whose lines are entries as package json encodes them.
func NewJSONPrinter(w io.Writer) *Printer { return newPrinter(w, (*Printer).printJSON) }

func newPrinter(w io.Writer, printEntry func(*Printer, *Entry, []byte)) *Printer {
	const bufferSize = 64 << 10
	p := &Printer{out: bufio.NewWriterSize(w, bufferSize)}
	p.emit = func(e *Entry, notation []byte) { printEntry(p, e, notation) }
	return p
}

// Flush writes all pending entries, and returns the first error of any write.
func (p *Printer) Flush() error {
	p.Decoder.Flush()
	return p.out.Flush()
}

func (p *Printer) printText(e *Entry, notation []byte) {
	_, _ = p.out.Write(append(appendLine(p.out.AvailableBuffer(), e, notation), '\n'))
}

func appendLine(dst []byte, e *Entry, notation []byte) []byte {
	arrow := " > "
	switch {
	case e.FromPanel:
		arrow = " < "
	case len(notation) == 0:
		arrow = "   "
	}
	const longestNumber = 20
	offset := strconv.AppendInt(make([]byte, 0, longestNumber), e.Offset, 10)
	dst = append(appendBlanks(dst, offsetWidth-len(offset)), offset...)
	dst = append(append(dst, arrow...), notation...)
	dst = append(appendBlanks(dst, bytesWidth-len(notation)), "  "...)
	dst = append(dst, e.Name...)
	for _, p := range e.Params {
		dst = append(append(dst, ' '), p.Name...)
		dst = strconv.AppendInt(append(dst, '='), int64(p.Value), 10)
	}
	for _, warning := range e.Warnings {
		dst = append(append(dst, "  ! "...), warning...)
	}
	return dst
}

// appendBlanks appends n blanks, or none if n is negative.
func appendBlanks(dst []byte, n int) []byte { return append(dst, blanks[:max(n, 0)]...) }

func (p *Printer) printJSON(e *Entry, notation []byte) {
	line := strconv.AppendInt(append(p.out.AvailableBuffer(), `{"offset":`...), e.Offset, 10)
	if e.FromPanel {
		line = append(line, `,"from_panel":true`...)
	}
	line = appendString(append(line, `,"bytes":`...), notation)
	line = appendString(append(line, `,"name":`...), e.Name)
	before := `,"params":[`
	for _, param := range e.Params {
		line = appendString(append(append(line, before...), `{"name":`...), param.Name)
		line = append(strconv.AppendInt(append(line, `,"value":`...), int64(param.Value), 10), '}')
		before = ","
	}
	if len(e.Params) > 0 {
		line = append(line, ']')
	}
	before = `,"warnings":[`
	for _, warning := range e.Warnings {
		line, before = appendString(append(line, before...), warning), ","
	}
	if len(e.Warnings) > 0 {
		line = append(line, ']')
	}
	_, _ = p.out.Write(append(line, "}\n"...))
}

// appendString appends text as a JSON string.
func appendString[T string | []byte](dst []byte, text T) []byte {
	start, copied := len(dst), 0
	dst = append(dst, '"')
	for i := range len(text) {
		b := text[i]
		if b == '"' || b == '\\' {
			dst, copied = append(append(dst, text[copied:i]...), '\\'), i
		} else if !wire.IsPrintable(b) {
			return append(dst[:start], encodeString(string(text))...)
		}
	}
	return append(append(dst, text[copied:]...), '"')
}

// encodeString leaves the rare text that is not printable ASCII to package json.
func encodeString(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // any string can be encoded
	return strings.TrimSuffix(out.String(), "\n")
}
