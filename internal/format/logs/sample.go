package logs

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

// sample is the start of a file, in the forms that detectors need.
type sample struct {
	raw   []byte   // as it is in the file; nil once a title has been removed
	text  string   // in UTF-8, without a last line that was cut
	lines []string // those of text that are not blank
	cut   bool     // the file goes on
	title int      // how many lines were removed before text

	isBinary bool    // the start of text has control codes
	unmarked *pasted // made when first needed
}

// newSample takes up to size bytes of a file's start.
func newSample(start []byte, size int) *sample {
	s := &sample{raw: start[:min(len(start), size)], cut: len(start) >= size}
	decoded, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(s.raw)))
	if s.cut {
		return s.withText(trimCut(string(decoded)))
	}
	return s.withText(string(decoded))
}

// trimCut removes the line in which the sample ends or, if that is very long, its last number.
func trimCut(text string) string {
	const longestNumber = 16
	if end := strings.LastIndexByte(text, '\n'); end > len(text)/2 {
		return text[:end+1]
	}
	if end := strings.LastIndexAny(text, ` ,;:{[<#\`); end >= 0 && end > len(text)-longestNumber {
		return text[:end] + "\n"
	}
	digits := len(text) - len(strings.TrimRight(text, "0123456789abcdefABCDEF"))
	return text[:len(text)-digits%2] + "\n"
}

func (s *sample) withText(text string) *sample {
	s.text, s.isBinary = text, hasControls(text[:min(len(text), enoughBytes)])
	for line := range strings.SplitSeq(text, "\n") {
		if !isBlank(line) {
			s.lines = append(s.lines, plainSpaces(line))
		}
	}
	return s
}

// shortestLog is how much text must be left of a sample for a line to be taken from it.
const shortestLog = 64

// withoutLastLine returns the sample without the last line of its file, or nil if too little is left.
func (s *sample) withoutLastLine() *sample {
	end := strings.LastIndexByte(strings.TrimRight(s.text, " \t\n"), '\n')
	if s.cut || s.isBinary || end < shortestLog {
		return nil
	}
	return (&sample{}).withText(s.text[:end+1])
}

// withoutTitle returns the sample without its first line, or nil if that cannot be a title.
func (s *sample) withoutTitle() *sample {
	const mostLines = 8
	text := strings.TrimLeft(s.text, " \t\n")
	line, rest, _ := strings.Cut(text, "\n")
	title := s.title + strings.Count(s.text[:len(s.text)-len(rest)], "\n")
	if title > mostLines || len(rest) < shortestLog || hasControls(line) || twoBytes().MatchString(line) {
		return nil
	}
	return (&sample{cut: s.cut, title: title}).withText(rest)
}

// twoBytes matches the start of a line of data, which is no title even if the rest is damaged.
var twoBytes = lazy.Regexp(`^\W*(?:(?:0x)?[[:xdigit:]]{1,3}[ ,]+(?:0x)?[[:xdigit:]]{1,3}\b|[[:xdigit:]]{6})`)

// has reports whether a line of the sample matches.
func (s *sample) has(pattern *regexp.Regexp) bool {
	return slices.ContainsFunc(s.lines, pattern.MatchString)
}

// trial is the result of reading a sample in one layout.
type trial struct {
	data []byte
	// clean says that there was no error, other than one that the cut may have caused.
	clean bool
}

// enoughBytes is how many bytes show a layout to be right, even if an error follows them.
const enoughBytes = 64

// fits reports whether the layout read the whole sample, or enough of it.
func (t trial) fits() bool { return t.clean || len(t.data) >= enoughBytes }

// try reads the sample in a layout.
func (s *sample) try(l *Layout) (t trial) {
	// A cut sample ends in an error of its own, so that a parser does not check how the log ends.
	text := io.Reader(strings.NewReader(s.text))
	if s.cut {
		text = io.MultiReader(text, failingReader{errCut})
	}
	r := l.Open(text, "", func(string) {})
	for len(t.data) < 16*SniffSize {
		piece, err := r.Next()
		if err != nil {
			t.clean = (errors.Is(err, errCut) || errors.Is(err, io.EOF)) && len(t.data) > 0
			return t
		}
		t.data = append(t.data, piece.Data...)
	}
	t.clean = true
	return t
}

var errCut = errors.New("the sample ends here")

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

// best returns the first layout that reads the whole sample, or else the one that reads the most.
// Its rival is another that reads the whole sample but gives other bytes, or nil.
func (s *sample) best(layouts []*Layout) (best, rival *Layout, result trial) {
	for _, l := range layouts {
		t := s.try(l)
		switch {
		case best == nil, !result.clean && (t.clean || len(t.data) > len(result.data)):
			best, result = l, t
		case t.clean && !bytes.Equal(t.data, result.data):
			return best, l, result
		}
	}
	return best, nil, result
}

// likeliest is like best, for layouts in order of likelihood. A rival becomes a warning.
func (s *sample) likeliest(layouts []*Layout) *Layout {
	best, rival, _ := s.best(layouts)
	if rival != nil {
		best.note("this is read as %s, but may be %s: if the result makes no sense, save it in hex",
			best.Name, rival.Name)
	}
	return best
}

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// hasControls reports whether text has a control code that no text file would have.
func hasControls(text string) bool {
	return strings.ContainsFunc(text, func(c rune) bool { return c < ' ' && !unicode.IsSpace(c) })
}

// plainSpaces replaces the no-break spaces of text that was copied from a web page.
func plainSpaces(line string) string { return strings.ReplaceAll(line, "\u00A0", " ") }
