package messages

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

const (
	blanks = " \u00a0"
	// digitLookAlikes are letters that get typed for 0 and 1. The last three are Cyrillic and
	// Greek.
	digitLookAlikes = "OoIlОоΟ"
	markdownFence   = "```"
	maxTitles       = 2
	writeNumbered   = `write each line as NUMBER,"TEXT"`
)

var (
	// numbered matches a number, a separator and the rest of a line. It allows the empty columns
	// that a spreadsheet may put first.
	numbered = lazy.Regexp(`^[\s,;\x{a0}]*"?[ \x{a0}]*(\d+)(?:\.0+)?[ \x{a0}]*"? *([,;\t])(.*)$`)
	oneBlank = lazy.Regexp(`^ [^\s"]`)
	// mistyped matches a first column that looks like a mistyped number.
	mistyped = lazy.Regexp(`^[^\pL\pN]*[\pN` + digitLookAlikes + `]+[^\pL\pN]*$`)
)

// readRows finds out whether the rows have numbers, and reads them.
func (f *File) readRows(rows []row) {
	switch {
	case len(rows) == 1 && isHeader(rows[0].text):
		f.fail(rows[0].line, errors.New("the file has the columns' names, and no message"))
	case slices.ContainsFunc(rows, func(r row) bool { return numbered().MatchString(r.text) }),
		len(rows) > 1 && all(rows, hasColumns):
		f.readNumbered(rows)
	default:
		f.readUnnumbered(rows)
	}
}

func all(rows []row, is func(string) bool) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return !is(r.text) })
}

func hasColumns(line string) bool {
	return strings.ContainsAny(strings.Trim(line, separators), separators)
}

func (f *File) readNumbered(rows []row) {
	rows = f.skipHeadings(rows)
	// If every line has a blank after its separator, the blank is formatting and not text.
	spaced := all(rows, func(line string) bool {
		match := numbered().FindStringSubmatch(line)
		return match != nil && strings.HasPrefix(match[3], " ")
	})
	for _, r := range rows {
		match := numbered().FindStringSubmatch(r.text)
		switch {
		case match == nil && hasMistypedNumber(r.text):
			f.fail(r.line, fmt.Errorf("%.20q is not a number: use the digits 0 to 9 alone", columnsOf(r.text)[0]))
		case match == nil:
			f.fail(r.line, fmt.Errorf(`want NUMBER,"TEXT", not %.40q; put # before a title or a comment`, r.text))
		default:
			if spaced && (len(rows) > 1 || strings.Contains(r.text, `"`)) {
				match[3] = match[3][1:]
			} else if oneBlank().MatchString(match[3]) {
				f.note(r.line, "the blank after the separator is taken as part of the text")
			}
			number, _ := strconv.Atoi(match[1]) // on overflow this is the largest int, which add refuses
			f.add(r.line, number, match[3], rune(match[2][0]))
		}
	}
}

func hasMistypedNumber(line string) bool {
	return hasColumns(line) && mistyped().MatchString(columnsOf(line)[0]) && !isHeader(line)
}

// skipHeadings returns the rows after any titles and the line of column names.
func (f *File) skipHeadings(rows []row) []row {
	head := rows[:min(len(rows)-1, maxTitles+1)]
	isMessage := func(r row) bool { return startsWithDigit(r.text) || hasMistypedNumber(r.text) }
	if i := slices.IndexFunc(head, isMessage); i >= 0 {
		head = head[:i]
	}
	names := slices.IndexFunc(head, func(r row) bool { return isHeader(r.text) })
	if names < 0 && len(head) == 1 && isTitle(head[0].text) {
		f.note(head[0].line, "passed over as a title: %.40q", head[0].text)
		return rows[1:]
	}
	known := names >= 0
	if !known {
		names = slices.IndexFunc(head, func(r row) bool { return hasColumns(r.text) })
	}
	for _, title := range head[:max(names, 0)] {
		f.note(title.line, "passed over as a title: %.40q", title.text)
	}
	if !known && names >= 0 {
		f.note(head[names].line, "passed over as the columns' names: %.40q", head[names].text)
	}
	return rows[names+1:]
}

func startsWithDigit(line string) bool {
	r, _ := utf8.DecodeRuneInString(strings.TrimLeft(line, separators+blanks+`"`))
	return unicode.IsDigit(r)
}

// readUnnumbered reads a file without numbers, whose lines are the messages from 0 on.
func (f *File) readUnnumbered(rows []row) {
	if f.rejectLabels(rows) || f.rejectHeading(rows) || f.rejectEmptyColumn(rows) {
		return
	}
	// An arbitrary title looks like a message, so tell the user which line became message 0.
	f.note(rows[0].line, "no line has a number, so this one is message 0: %.40q; if it is a heading, put # before it",
		rows[0].text)
	for n, r := range rows {
		if n > 0 && r.line != rows[n-1].line+1 {
			f.fail(r.line, errors.New("after a blank line or a comment it is unclear which number this message has: "+
				writeNumbered))
		}
		f.add(r.line, n, r.text, '\t')
	}
}

// rejectHeading adds an error and returns true if a line may be a heading. Read as a message, it
// would shift the number of every message below it.
func (f *File) rejectHeading(rows []row) bool {
	i := slices.IndexFunc(rows, func(r row) bool { return isHeader(r.text) })
	first := rows[0].text
	switch {
	case mayBeHeading(first), strings.HasPrefix(first, markdownFence),
		len(rows) > 1 && underline().MatchString(rows[1].text),
		len(rows) == 1 && tightColumns().MatchString(first) && !isQuoted(first),
		len(rows) > 1 && nameOf(first) != "" && numberName().MatchString(nameOf(first)) && all(rows[1:], isNumber):
		i = 0
	}
	if i >= 0 {
		f.fail(rows[i].line,
			errors.New("this may be a heading or a message: put # before a heading, or "+writeNumbered))
	}
	return i >= 0
}

func isNumber(line string) bool {
	_, err := strconv.Atoi(nameOf(line))
	return err == nil
}

// isQuoted reports whether a line is one column in quotes.
func isQuoted(line string) bool {
	_, err := firstColumn(line, '\t')
	return err == nil && strings.HasPrefix(strings.TrimLeft(line, blanks), `"`)
}

// rejectEmptyColumn adds an error and returns true if every line starts or ends with a separator.
// That may be a spreadsheet's empty column, which must not become text.
func (f *File) rejectEmptyColumn(rows []row) bool {
	for _, separator := range ",;" {
		starts := func(line string) bool { return strings.HasPrefix(line, string(separator)) }
		ends := func(line string) bool {
			return strings.HasSuffix(strings.TrimRight(line, blanks), string(separator))
		}
		if len(rows) > 1 && (all(rows, starts) || all(rows, ends)) {
			f.fail(rows[0].line, fmt.Errorf("every line has a %q at its edge, which may be an empty column or text: %s",
				separator, writeNumbered))
			return true
		}
	}
	return false
}
