// Package logs reads the logs that other tools write of a serial line, for package capture.
// [Detect] recognises a log by its content, and [Layout.Open] streams its bytes with their sides
// and times. A log that has lost bytes, or whose numbers are in doubt, is recognised too, and its
// reader returns an error that says how to capture again.
//
// Each layout has a file with a function that recognises it, which is listed in detectors, and a
// [parser] of its lines. Plain hex is left to package hexdump.
package logs

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// SniffSize is how much of a file's start [Detect] wants.
const SniffSize = 64 << 10

// guessSize is how much of a binary file's start [Guess] reads.
const guessSize = 4 << 10

// Layout is the form in which a tool or a person wrote bytes down.
type Layout struct {
	// Name completes "read FILE as ...", for example with "a log of socat -x".
	Name string
	// Hex says that the bytes are written in hex, so that --input hex may use this layout.
	Hex bool
	// Unsure says that the text is more likely raw bytes than a log, and so deserves no hint. The
	// reader returns the raw bytes, and warns of the other reading.
	Unsure bool

	open   func(in io.Reader, out *output) traffic.Reader
	notes  []string // warnings about what detection had to assume
	title  int      // how many lines come before the log
	indent string   // what comes before each line of the log
	doubt  bool     // the reader only returns an error
}

// detectors recognise one layout each. Those with a tool's own marks come first, because their
// lines could pass for a list of numbers.
var detectors = []func(*sample) *Layout{
	detectArchive, detectPcap, detectPuTTY, detectSocat, detectStrace, detectFollow, detectFrames, detectSigrok,
	detectSaleaeTable, detectSaleae, detectDocklight, detectPortmon, detectEltima, detectHHD, detectSpy,
	detectHxD, detectFormatHex,

	detectBareWords, detectJoinedArduino, detectIndex, detectMarkedHex, detectHex, detectFollowDump, detectOd,
	detectPython, detectPascal, detectBasic, detectArduino, detectDecimal, detectTio,
}

// Detect returns the layout of the file that begins with start, or nil if it looks like raw bytes.
// A start of less than [SniffSize] bytes is taken for the whole file.
func Detect(start []byte) *Layout { return detectIn(newSample(start, SniffSize)) }

// Guess is a quicker [Detect] that reads less of a file with control codes, since that is seldom a
// log. Its answer is good for a hint, but not for reading the file.
func Guess(start []byte) *Layout {
	if s := newSample(start, guessSize); s.isBinary {
		return detectIn(s)
	}
	return Detect(start)
}

func detectIn(s *sample) *Layout {
	if l := detectBelowTitle(s); l != nil {
		return l
	}
	// Text that was copied from a terminal often ends with the prompt, which the reader then names.
	if rest := s.withoutLastLine(); rest != nil && !s.try(plainHex()).clean {
		if l := detectBelowTitle(rest); l != nil && !l.doubt {
			return l
		}
	}
	return cmp.Or(detectDamagedHex(s), detectUnsure(s))
}

func detectBelowTitle(s *sample) *Layout {
	if l := detectIndented(s); l != nil {
		return l
	}
	// If the whole text is valid hex, its first line is data.
	mayHaveTitle := !s.try(plainHex()).clean
	for rest := s.withoutTitle(); mayHaveTitle && rest != nil; rest = rest.withoutTitle() {
		if l := detectIndented(rest); l != nil && !l.doubt {
			l.title = rest.title
			return l.note("the text up to line %d is taken for a title, and left out", l.title)
		}
	}
	return nil
}

// detectIndented also finds a log whose lines all have the same indent, as in an e-mail or a forum.
func detectIndented(s *sample) *Layout {
	asItIs, indent := detect(s), s.indent()
	if indent == "" || asItIs != nil && (asItIs.doubt || s.try(asItIs).clean) {
		return asItIs
	}
	l := detect(s.withoutIndent(indent))
	if l == nil {
		return asItIs
	}
	l.indent = indent
	return l
}

func detect(s *sample) *Layout {
	if len(s.lines) == 0 {
		return nil
	}
	for _, detector := range detectors {
		if l := detector(s); l != nil {
			return l
		}
	}
	return nil
}

// Open returns a reader of in, which is the whole file from its first byte. Errors and warnings
// start with name.
func (l *Layout) Open(in io.Reader, name string, warn func(string)) traffic.Reader {
	for _, note := range l.notes {
		warn(name + ": " + note)
	}
	if l.title > 0 {
		in = blankLines(in, l.title)
	}
	if l.indent != "" {
		in = &unindenter{in: bufio.NewReader(textfile.NewReader(in)), indent: []byte(l.indent)}
	}
	return l.open(in, &output{name: name, warn: warn})
}

func (l *Layout) note(format string, args ...any) *Layout {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
	return l
}

// blankLines empties the first n lines of in, so that the others keep their numbers.
func blankLines(in io.Reader, n int) io.Reader {
	text := bufio.NewReader(textfile.NewReader(in))
	for range n {
		if _, err := text.ReadString('\n'); err != nil {
			break
		}
	}
	return io.MultiReader(strings.NewReader(strings.Repeat("\n", n)), text)
}
