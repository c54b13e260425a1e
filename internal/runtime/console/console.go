// Package console writes a live command's log and screen without ever making
// the panel wait for a terminal or a pipe: output is queued, and dropped if nobody reads
// it. The package also has the log format, the progress line and the escaping of control
// characters that all commands use.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	// queueLength is how many lines may wait for a reader that has stalled.
	queueLength = 4096
	// closeTimeout is how long such a reader may delay the exit.
	closeTimeout = 2 * time.Second
)

// Console is standard output and standard error. Its Write method writes to standard
// error, and must be given whole lines.
type Console struct {
	out, err io.Writer
	inPlace  bool // out understands cursor movements, so a screen can overwrite the last one

	queue   chan func()
	dropped atomic.Int64
	done    chan struct{}
	closing sync.Once

	screenLines int // the height of the last screen, or 0 if something else was written after it
}

// New starts a console. Close it to write what is left.
func New(out, err io.Writer) *Console {
	c := &Console{
		out: out, err: err, inPlace: movesCursor(out),
		queue: make(chan func(), queueLength), done: make(chan struct{}),
	}
	go func() {
		defer close(c.done)
		for write := range c.queue {
			if write == nil { // Close sends nil, since closing the queue would make later writes panic.
				return
			}
			write()
			if n := c.dropped.Swap(0); n > 0 {
				fmt.Fprintf(c.err, "%d lines of output were dropped, because nobody read them\n", n)
			}
		}
	}()
	return c
}

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// movesCursor reports whether w understands ANSI cursor movements. The old Windows
// console does not, and it sets neither variable.
func movesCursor(w io.Writer) bool {
	kind := os.Getenv("TERM")
	return IsTerminal(w) && (kind != "" && kind != "dumb" || os.Getenv("WT_SESSION") != "")
}

func (c *Console) enqueue(write func()) {
	select {
	case c.queue <- write:
	default:
		c.dropped.Add(1)
	}
}

func (c *Console) print(w io.Writer, text string) {
	c.enqueue(func() {
		c.screenLines = 0
		fmt.Fprint(w, text)
	})
}

func (c *Console) Write(p []byte) (int, error) {
	c.print(c.err, string(p))
	return len(p), nil
}

// Printf writes a result to standard output.
func (c *Console) Printf(format string, args ...any) { c.print(c.out, fmt.Sprintf(format, args...)) }

// ShowScreen writes a drawing to standard output. On a terminal it replaces the
// last one, if nothing has been written since.
func (c *Console) ShowScreen(drawing string) {
	c.enqueue(func() {
		const upAndErase = "\x1b[%dA\x1b[J"
		var erase string
		if c.inPlace && c.screenLines > 0 {
			erase = fmt.Sprintf(upAndErase, c.screenLines)
		}
		c.screenLines = strings.Count(drawing, "\n") + 1
		fmt.Fprintln(c.out, erase+drawing)
	})
}

// Close waits until the queue has been written, for closeTimeout at most.
func (c *Console) Close() {
	c.closing.Do(func() {
		timeout := time.After(closeTimeout)
		select {
		case c.queue <- nil:
		case <-timeout:
			return
		}
		select {
		case <-c.done:
		case <-timeout:
		}
	})
}
