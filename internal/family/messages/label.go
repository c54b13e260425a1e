package messages

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// labelStart matches a word before the number, as in "Msg 0". It does not match "M1" or "Pos 1",
// because real texts begin with those.
const labelStart = `^\s*((?i:(?:` + textWords + `|no\.|nr)[._ ] ?|msg)?[\[(<]?`

var (
	// markedLabel matches a number with punctuation, such as "0:", "[1]" or "2 -". The letter O may
	// stand for a zero.
	markedLabel = lazy.Regexp(labelStart + `([\dOo]+|[Il]\d|\d[Il]) *(?:[:=)\]>|,;]|[.–—-]\s))\s*\S`)
	// plainLabel matches "0 Ready" or "1-Stop". It is weaker evidence, because many texts begin
	// like that.
	plainLabel = lazy.Regexp(labelStart + `(\d+)(?:\s|[^\pL\pN\s%°]+))\s*\S`)
	// numberInText is a time of day, a date, a quantity, or a prompt such as "1=Yes 2=No".
	numberInText = lazy.Regexp(`^\s*\d+:\d\d\b\S*\s*$|^\s*\d+[./-]\d|^\s*\d+\s*$|^\s*\d+\s*[:=].*\s\d+\s*[:=]|` +
		`^\s*\d+ +(?:[°%]|(?:[mk]?(?:V|A|W|Hz|m|g|l|s|bar|Pa)|cm|h|min|sec|psi|rpm|pcs)(?:$|[\s/]))`)
)

// label is a number at the start of a line that is not followed by a column separator. It may be
// the message's number, or a part of its text.
type label struct {
	line, number int
	text         string
	marked       bool
}

func labelOf(r row) (label, bool) {
	line := strings.ReplaceAll(r.text, "\u00a0", " ")
	match, marked := markedLabel().FindStringSubmatch(line), true
	if match == nil {
		match, marked = plainLabel().FindStringSubmatch(line), false
	}
	if match == nil || numberInText().MatchString(line) {
		return label{}, false
	}
	number, _ := strconv.Atoi(match[2]) // 0 if a letter stands for a digit
	return label{r.line, number, strings.TrimSpace(match[1]), marked}, true
}

// rejectLabels adds an error and returns true if at least half of the lines seem to be numbered
// with labels. "1. Start" could also be the text of a menu, so neither reading is safe. Fewer
// labels only get a note.
func (f *File) rejectLabels(rows []row) bool {
	var labels []label
	marked, rising := false, true
	for _, r := range rows {
		if l, ok := labelOf(r); ok {
			rising = rising && (len(labels) == 0 || l.number > labels[len(labels)-1].number)
			labels, marked = append(labels, l), marked || l.marked
		}
	}
	if 2*len(labels) >= len(rows) && (marked || rising && (len(labels) > 1 || labels[0].number == 0)) {
		f.fail(labels[0].line, fmt.Errorf("%.20q may be the message's number or part of its text: %s", labels[0].text,
			writeNumbered))
		return true
	}
	for _, l := range labels {
		f.note(l.line, "%.20q is taken as part of the text, not as the message's number", l.text)
	}
	return false
}
