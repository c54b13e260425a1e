package hexdump

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// timestamp matches a date or a time before other text, which would otherwise be read as bytes
	// with colons or dashes between them.
	timestamp = lazy.Regexp(`^[\[(<]?(?:\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}|[012]\d:[0-5]\d:[0-5]\d)` +
		`(?:[\s\])>.,;]|: )\s*[^\s#/]`)
	// loneTime matches one on a line of its own.
	loneTime = lazy.Regexp(`^[\[(<]?(?:\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}|[012]\d(?::[0-5]\d){1,2})` +
		`[\])>:]?\s*(?:$|[#/])`)
	// arrow matches > or < as the mark of a line's direction, and not as a bracket.
	arrow = lazy.Regexp(`^(?:[-=]*(>)+|(<)+)[^<>]*[[:xdigit:]][^<>]*$`)
)

const useAuto = "read the log with --input auto"

// marks finds what is valid hex at the start of a list's lines, but is not data: a time, an arrow
// or an index.
type marks struct {
	lines     int
	joined    bool // an earlier line had colons or dashes between its bytes
	direction byte // the first arrow

	// For each base, the index that the next line would have, and how many lines have counted up.
	nextIndex, counted [2]int64
}

func (m *marks) check(text []byte) *syntaxError {
	start := skipSpaces(text, 0)
	line := text[start:]
	m.lines++
	switch {
	case m.isTime(line):
		return notATime(start)
	case m.turnsAround(line):
		return errorAt(start, "> and < seem to mark two directions, whose bytes must not be mixed: "+useAuto)
	case m.countsUp(line):
		return errorAt(start, "the first column counts up, so it may be an index and not bytes: "+
			"remove it if it is one, or else put all bytes on one line")
	}
	return nil
}

func notATime(at int) *syntaxError {
	return errorAt(at, "this looks like a date or a time, not bytes: "+useAuto+", or put spaces between the bytes")
}

// mayBeTime is a cheap test that lets most lines skip the expressions.
func mayBeTime(line []byte) bool {
	return bytes.ContainsAny(line[:min(len(line), len("[2000-"))], ":-")
}

func isLoneTime(line []byte) bool { return mayBeTime(line) && loneTime().Match(line) }

func (m *marks) isTime(line []byte) bool {
	if isLoneTime(line) {
		return !m.joined
	}
	m.joined = m.joined || mayBeTime(line)
	return mayBeTime(line) && timestamp().Match(line)
}

func (m *marks) turnsAround(line []byte) bool {
	if bytes.IndexByte([]byte("<>-="), charAt(line, 0)) < 0 {
		return false
	}
	match := arrow().FindSubmatch(line)
	if match == nil {
		return false
	}
	direction := charAt(match[1], 0) | charAt(match[2], 0)
	if m.direction == 0 {
		m.direction = direction
	}
	return direction != m.direction
}

// countsUp reports whether all lines so far, and enough of them, start with consecutive numbers
// that stand apart from the rest. A packet's sequence number does not stand apart.
func (m *marks) countsUp(line []byte) bool {
	const enough = 3
	if m.lines > enough {
		return false
	}
	end := skipDigits(line, 0)
	rest := bytes.TrimLeft(line[end:], " \t,;")
	separator := line[end : len(line)-len(rest)]
	rest = bytes.TrimRight(rest, " \t,;")
	if end == 0 || len(separator) == 0 || len(rest) == 0 || bytes.Contains(rest, separator) {
		return false
	}
	for i, base := range [...]int64{10, 16} {
		index := value(line[:end], base)
		if index >= 0 && (m.lines == 1 || index == m.nextIndex[i]) {
			m.nextIndex[i], m.counted[i] = index+1, m.counted[i]+1
		}
	}
	return max(m.counted[0], m.counted[1]) == enough
}
