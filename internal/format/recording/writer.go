package recording

import (
	"bytes"
	"io"
)

// Writer writes a recording that is made from another capture. Unlike a [Recorder], it waits
// for the disk and drops nothing.
type Writer struct {
	w    io.Writer
	line bytes.Buffer
}

// NewWriter returns a writer that puts the header before the first event.
func NewWriter(w io.Writer, h Header) *Writer {
	writer := &Writer{w: w}
	appendLine(&writer.line, h.line())
	return writer
}

// Write writes an event. The last one must be an [End].
func (w *Writer) Write(e Event) error {
	appendLine(&w.line, e.line())
	_, err := w.line.WriteTo(w.w)
	return err
}
