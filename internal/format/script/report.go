package script

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/runtime/console"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These limit how much a failure report shows.
const (
	maxSyntaxErrors = 10 // for each case
	shownWarnings   = 10
	shownBytes      = 64
	shownRunes      = 100 // for each quoted line
)

// report appends text to the case's failure, after the file name and line number.
func (s *testCase) report(l *line, text string) {
	if s.result.Failure != "" {
		s.result.Failure += "\n"
	}
	text = strings.ReplaceAll(text, "\n", "\n    ")
	s.result.Failure += sanitize(fmt.Sprintf("%s:%d: %s", s.result.File, l.number, text))
}

// describe formats a failed check, followed by the panel's screen and warnings.
func (s *testCase) describe(l *line, failure error) string {
	lines := []string{shorten(l.text), failure.Error(), s.device.Snapshot().String()}
	for _, w := range s.warnings[:min(len(s.warnings), shownWarnings)] {
		lines = append(lines, "warning: "+w.String())
	}
	if more := s.warningCount - shownWarnings; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more warnings", more))
	}
	s.log.Flush()
	for _, hint := range s.hints {
		lines = append(lines, "hint: "+hint)
	}
	return strings.Join(lines, "\n")
}

// differentBytes returns the error for unequal bytes. Long sequences are shown from just before
// their first difference.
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

// shorten truncates and sanitizes text from a script, for use in a message.
func shorten(text string) string {
	text = strings.TrimSpace(text)
	start := fmt.Sprintf("%.*s", shownRunes, text)
	if len(start) < len(text) {
		start += "…"
	}
	return sanitize(start)
}

// sanitize replaces control characters other than newlines, so that a script or a file name cannot
// send escape sequences to the terminal.
func sanitize(text string) string {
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
	return sanitize(fmt.Sprintf("%s:%d: ok: %s", r.File, r.Line, r.Title))
}
