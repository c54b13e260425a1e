package logs

import (
	"regexp"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

const labelPattern = `(?:[TR]xD?|sen[dt]|sending|recv|rcvd?|received?|wr[io]te|written|read|out|in|` +
	`request|response|reply|answer|host|plc|pc|master|slave|panel|display|device)\b`

// marks matches what people and their programs put before the bytes of a line: a time, a label
// such as TX, an arrow, or several of these. A time has seconds, or else stands apart.
var marks = lazy.Regexp(`(?i)^\s*(?:` +
	`[\[(<]\s*(?:(?P<time>` + stampPattern + `)|(?P<seconds>\d+\.\d+))\s*s?[\])>]|` +
	`(?P<time>` + stampPattern + `)(?:\s*$|[:,;]?\s|[,;])|(?P<seconds>\d+\.\d{3,})s?[:,;]?\s)?` +
	`(?:\s*-\s)?\s*(?:[\[(<]?(?P<label>` + labelPattern + `)[\])>]?\s*(?:\(\d+(?: bytes?)?\))?\s*[:,;=]?)?` +
	`\s*(?:(?P<arrow>[-=]*>+|<+[-=]*)\s*:?)?(?:\s*-\s)?\s*`)

// markedLine is a pasted line in its parts. Any of them may be empty.
type markedLine struct{ stamp, seconds, side, text string }

func splitMarks(line string) (m markedLine) {
	const longest = 100 // of the marks; the bytes after them need not be searched
	line = plainSpaces(line)
	if line != "" && '0' <= line[0] && line[0] <= '9' && !strings.ContainsAny(line[:min(len(line), longest)], ":.") {
		return markedLine{text: strings.TrimSpace(line)} // this spares most lines the expression
	}
	parts := marks().FindStringSubmatch(line[:min(len(line), longest)])
	m.text = strings.TrimSpace(line[len(parts[0]):])
	for i, name := range marks().SubexpNames() {
		part := parts[i]
		switch {
		case part == "":
		case name == "time":
			m.stamp = part
		case name == "seconds":
			m.seconds = part
		case name == "label":
			m.side = strings.ToUpper(part)
		case name == "arrow" && part == "<" && strings.Contains(m.text, ">"):
			m.text = part + m.text // a bracket, as in <1B><40>
		case name == "arrow" && m.side == "":
			m.side = part
		}
	}
	return m
}

// paste reads lines of bytes in one notation, which may have marks. A side holds until the next one
// is named, and a time may stand on a line of its own.
type paste struct {
	nothingHeld
	notation notation

	side string
	data []byte
}

func pasteLayout(name string, hex bool, n notation) *Layout {
	return textLayout(name, hex, paste{notation: n})
}

func (p *paste) parse(out *output, line string) (err error) {
	m := splitMarks(line)
	switch {
	case m.stamp != "":
		err = out.setStamp(m.stamp)
	case m.seconds != "":
		err = out.setSeconds(m.seconds)
	}
	if m.side != "" {
		p.side = m.side
	}
	if err != nil || isComment(m.text) {
		return err
	}
	p.data, err = p.notation(p.data[:0], m.text)
	if err == nil {
		out.add(p.side, p.data)
	}
	return err
}

func isComment(text string) bool {
	return text == "" || text == "#" || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//")
}

// pasted is a sample's first lines without their marks, for the detectors of notations.
type pasted struct {
	texts            []string
	hasTime, hasSide bool
}

func (s *sample) pasted() *pasted {
	if s.unmarked != nil {
		return s.unmarked
	}
	p := &pasted{}
	const enoughLines = 512
	for _, line := range s.lines[:min(len(s.lines), enoughLines)] {
		if s.isBinary {
			break
		}
		m := splitMarks(line)
		p.hasTime = p.hasTime || m.stamp != "" || m.seconds != ""
		p.hasSide = p.hasSide || m.side != ""
		if !isComment(m.text) {
			p.texts = append(p.texts, m.text)
		}
	}
	s.unmarked = p
	return p
}

func (p *pasted) has(pattern *regexp.Regexp) bool {
	return slices.ContainsFunc(p.texts, pattern.MatchString)
}

// fitting returns l if it reads the sample, and otherwise nil.
func (s *sample) fitting(l *Layout) *Layout {
	if s.try(l).fits() {
		return l
	}
	return nil
}
