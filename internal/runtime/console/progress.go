package console

import (
	"fmt"
	"io"
	"strings"
	"time"
)

const progressInterval = 100 * time.Millisecond

// Progress is a line on a terminal that is rewritten as a job advances. It shows
// nothing if the output is not a terminal. Its Write method clears the line first.
type Progress struct {
	w        io.Writer
	terminal bool
	due      time.Time
	width    int
}

// NewProgress returns a progress line. It appears after a delay, so a quick job shows none.
func NewProgress(w io.Writer) *Progress {
	return &Progress{w: w, terminal: IsTerminal(w), due: time.Now().Add(progressInterval)}
}

// Show replaces the line, a few times a second at most.
func (p *Progress) Show(format string, args ...any) {
	if p.terminal && time.Now().After(p.due) {
		text := fmt.Sprintf(format, args...)
		fmt.Fprintf(p.w, "\r%-*s", p.width, text)
		p.width, p.due = max(p.width, len(text)), time.Now().Add(progressInterval)
	}
}

// Clear removes the line.
func (p *Progress) Clear() {
	if p.width > 0 {
		fmt.Fprintf(p.w, "\r%s\r", strings.Repeat(" ", p.width))
		p.width = 0
	}
}

func (p *Progress) Write(text []byte) (int, error) {
	p.Clear()
	return p.w.Write(text)
}
