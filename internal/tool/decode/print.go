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

// Printer writes entries, one to a line. A long capture has millions, so it formats
// them itself: packages fmt and json would take several times as long as the decoding.
type Printer struct {
	out     *bufio.Writer
	encoder *json.Encoder
}

// NewPrinter returns a printer whose output is buffered until [Printer.Flush].
func NewPrinter(w io.Writer) *Printer {
	const bufferSize = 64 << 10
	out := bufio.NewWriterSize(w, bufferSize)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return &Printer{out, encoder}
}

// Flush writes what is buffered, and returns the first error of any write.
func (p *Printer) Flush() error { return p.out.Flush() }

// Text prints an entry as [Entry.String] returns it.
func (p *Printer) Text(e Entry) {
	_, _ = p.out.Write(append(e.appendText(p.out.AvailableBuffer()), '\n'))
}

func (e *Entry) appendText(dst []byte) []byte {
	arrow := " > "
	switch {
	case e.FromPanel:
		arrow = " < "
	case e.Bytes == "":
		arrow = "   "
	}
	offset := strconv.AppendInt(make([]byte, 0, len("9223372036854775807")), e.Offset, 10)
	dst = append(appendBlanks(dst, offsetWidth-len(offset)), offset...)
	dst = append(append(dst, arrow...), e.Bytes...)
	dst = append(appendBlanks(dst, bytesWidth-len(e.Bytes)), "  "...)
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

// JSON prints an entry as package json would.
func (p *Printer) JSON(e Entry) {
	line := jsonLine{data: p.out.AvailableBuffer()}
	line.number(`{"offset":`, e.Offset)
	if e.FromPanel {
		line.add(`,"from_panel":true`)
	}
	line.text(`,"bytes":`, e.Bytes)
	line.text(`,"name":`, e.Name)
	before := `,"params":[{"name":`
	for _, param := range e.Params {
		line.text(before, param.Name)
		line.number(`,"value":`, int64(param.Value))
		before = `},{"name":`
	}
	if len(e.Params) > 0 {
		line.add(`}]`)
	}
	line.add("}\n")
	if line.notPrintable || len(e.Warnings) > 0 {
		p.encode(e)
		return
	}
	_, _ = p.out.Write(line.data)
}

// encode leaves a rare entry to package json. It is a function of its own, because
// that moves the entry to the heap.
func (p *Printer) encode(e Entry) { _ = p.encoder.Encode(&e) }

// jsonLine is JSON that is being built. It is valid unless notPrintable is set.
type jsonLine struct {
	data         []byte
	notPrintable bool // a text has a character outside printable ASCII
}

func (l *jsonLine) add(syntax string) { l.data = append(l.data, syntax...) }

func (l *jsonLine) number(before string, n int64) {
	l.data = strconv.AppendInt(append(l.data, before...), n, 10)
}

func (l *jsonLine) text(before, text string) {
	data := append(append(l.data, before...), '"')
	copied := 0
	for i := range len(text) {
		if b := text[i]; b == '"' || b == '\\' {
			data, copied = append(append(data, text[copied:i]...), '\\'), i
		} else if !wire.IsPrintable(b) {
			l.notPrintable = true
		}
	}
	l.data = append(append(data, text[copied:]...), '"')
}
