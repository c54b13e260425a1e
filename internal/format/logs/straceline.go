package logs

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/wire"
)

// holdLimit is how much of a trace is kept in memory until its serial line is known.
const holdLimit = 8 << 20

const straceOnePort = "trace the port alone, as with strace -P /dev/ttyUSB0"

// transfer is one read or write in a trace.
type transfer struct {
	file    file
	isWrite bool
	data    []byte
	size    int // what the call returned
	at      time.Duration
	line    int
	err     error // why data is not all the bytes; it matters only if file is the line
}

// lineFinder picks the file that is the serial line, and passes on its transfers alone.
type lineFinder struct {
	chosen     *file
	held       []*transfer
	heldSize   int
	candidates map[file]*candidate
}

// candidate is a file that may be the line.
type candidate struct {
	file
	commands int // writes with control codes
	written  int // bytes
}

func (f *lineFinder) add(out *output, t *transfer) error {
	const overhead = 128 // of a held transfer
	if f.chosen != nil {
		if t.file != *f.chosen && t.isWrite && (t.file.kind >= f.chosen.kind && t.file.kind > standardOut) {
			out.warnOnce(otherLine, f.chosen.name, t.file.name)
		}
		return f.pass(out, t)
	}
	c := f.candidates[t.file]
	// Until something is written to it, the same number may stand for the program's libraries and files.
	if t.file.kind == otherFile || c == nil && !t.isWrite && t.file.kind < connection {
		return nil
	}
	if c == nil {
		if f.candidates == nil {
			f.candidates = map[file]*candidate{}
		}
		c = &candidate{file: t.file}
		f.candidates[t.file] = c
	}
	if t.isWrite {
		c.written += t.size
		if slices.ContainsFunc(t.data, isCommand) {
			c.commands++
		}
	}
	f.held, f.heldSize = append(f.held, t), f.heldSize+len(t.data)+overhead
	if f.heldSize > holdLimit {
		return f.decide(out)
	}
	return nil
}

const otherLine = "%q is taken for the line, and %q is left out: if that is wrong, " + straceOnePort

// isCommand reports whether b is a byte that neither a log file nor the wake-up of a thread has.
func isCommand(b byte) bool { return 1 < b && b < ' ' && b != '\t' && b != '\n' || b == 0xFE }

// decide chooses the line, unless that has been done, and passes on what was held.
func (f *lineFinder) decide(out *output) error {
	if f.chosen != nil {
		return nil
	}
	var ranked []*candidate
	for _, c := range f.candidates {
		ranked = append(ranked, c)
	}
	if len(ranked) == 0 {
		return errors.New("the trace has no write to a serial line: trace again with strace -f -s 65536")
	}
	slices.SortFunc(ranked, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(b.kind, a.kind), cmp.Compare(min(b.commands, 1), min(a.commands, 1)),
			cmp.Compare(b.written, a.written), cmp.Compare(a.name, b.name))
	})
	best := ranked[0]
	rivalKind := min(best.kind, unknownFile) // the least likely kind that deserves a warning
	if best.kind == serialPort {
		rivalKind = serialPort
	}
	switch {
	case len(ranked) > 1 && ranked[1].kind >= rivalKind:
		out.warnOnce(otherLine, best.name, ranked[1].name)
	case best.kind == standardOut:
		out.warnOnce("the trace shows no serial port, so %q is taken for the line", best.name)
	}
	held := f.held
	f.chosen, f.held, f.candidates = &best.file, nil, nil
	for _, t := range held {
		if err := f.pass(out, t); err != nil {
			return err
		}
	}
	return nil
}

func (f *lineFinder) pass(out *output, t *transfer) error {
	if t.file != *f.chosen {
		return nil
	}
	if t.err != nil {
		out.line = t.line
		return t.err
	}
	side := "read"
	if t.isWrite {
		side = "write"
	}
	out.addPiece(traffic.Piece{At: t.at, Side: side, Chunk: wire.Chunk{Data: t.data}}, 1)
	return nil
}
