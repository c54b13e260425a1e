package script

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/wire"
)

// How much a report shows.
const (
	shownFaults   = 10 // of a case
	shownWarnings = 10
	shownBytes    = 64
	shownRunes    = 100 // of a line
)

func (s *session) report(l *line, text string) {
	if s.result.Failure != "" {
		s.result.Failure += "\n"
	}
	text = strings.ReplaceAll(text, "\n", "\n    ")
	s.result.Failure += harmless(fmt.Sprintf("%s:%d: %s", s.result.File, l.number, text))
}

// describe shows a failed check with the state of the panel.
func (s *session) describe(l *line, failure error) string {
	lines := []string{brief(l.text), failure.Error(), s.device.Snapshot().String()}
	for _, w := range s.warnings[:min(len(s.warnings), shownWarnings)] {
		lines = append(lines, "warning: "+w.String())
	}
	if more := s.warningCount - shownWarnings; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more warnings", more))
	}
	return strings.Join(lines, "\n")
}

// differentBytes shows long runs of bytes from shortly before they part.
func differentBytes(expected, actual []byte) error {
	if max(len(expected), len(actual)) <= shownBytes {
		return mismatch(excerpt(expected, 0), excerpt(actual, 0))
	}
	same := 0
	for same < min(len(expected), len(actual)) && expected[same] == actual[same] {
		same++
	}
	from := max(0, same-shownBytes/4)
	return fmt.Errorf("%w\nthey differ at offset %d; expected %d bytes, got %d",
		mismatch(excerpt(expected, from), excerpt(actual, from)), same, len(expected), len(actual))
}

func excerpt(data []byte, from int) string {
	if len(data) == 0 {
		return noBytes
	}
	to := min(len(data), from+shownBytes)
	text := wire.Notation(data[from:to])
	if from > 0 {
		text = "… " + text
	}
	if to < len(data) {
		text += " …"
	}
	return text
}

// brief returns the start of a script's text, fit to print.
func brief(text string) string {
	text = strings.TrimSpace(text)
	start := fmt.Sprintf("%.*s", shownRunes, text)
	if len(start) < len(text) {
		start += "…"
	}
	return harmless(start)
}

// harmless keeps a script's or a file name's control characters from a terminal.
func harmless(text string) string {
	lines := strings.Split(strings.ReplaceAll(text, "\t", " "), "\n")
	for i, line := range lines {
		lines[i] = console.Printable(line)
	}
	return strings.Join(lines, "\n")
}

// String returns the failure, or a line that says which case passed.
func (r Result) String() string {
	if r.Failure != "" {
		return r.Failure
	}
	return harmless(fmt.Sprintf("%s:%d: ok: %s", r.File, r.Line, r.Title))
}
