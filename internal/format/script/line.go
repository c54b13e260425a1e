package script

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/faceplate-hmi/faceplate/internal/text/suggest"
	"github.com/faceplate-hmi/faceplate/wire"
)

// line parses the arguments of one line of a script. It keeps the first error, so a verb can read
// all its arguments and the caller checks once.
type line struct {
	number int
	text   string // without the comment
	verb   string
	rest   string // the part of text that has not been read
	err    error
}

// errForm reports a missing or surplus argument. The caller replaces it with the verb's usage.
var errForm = errors.New("wrong form")

func newLine(number int, raw string) *line {
	// Concatenated files can have a byte-order mark at the start of any line.
	text := strings.TrimPrefix(raw, "\uFEFF")
	text = text[:indexUnquoted(text, func(r rune) bool { return r == '#' })]
	text = strings.TrimRightFunc(text, unicode.IsSpace)
	start := strings.TrimLeftFunc(text, unicode.IsSpace)
	end := strings.IndexFunc(start, func(r rune) bool { return unicode.IsSpace(r) || r == '"' })
	if end <= 0 {
		end = len(start)
	}
	return &line{number: number, text: text, verb: start[:end], rest: start[end:]}
}

// indexUnquoted returns the index of the first rune outside quotes that matches, or len(s).
func indexUnquoted(s string, match func(rune) bool) int {
	quoted, escaped := false, false
	for i, r := range s {
		switch {
		case escaped:
			escaped = false
		case r == '"':
			quoted = !quoted
		case quoted:
			escaped = r == '\\'
		case match(r):
			return i
		}
	}
	return len(s)
}

func (l *line) fail(err error) {
	if l.err == nil {
		l.err = err
	}
}

// more reports whether there is a further argument to read.
func (l *line) more() bool {
	l.rest = strings.TrimLeftFunc(l.rest, unicode.IsSpace)
	return l.err == nil && l.rest != ""
}

// word reads an argument, which may end in quoted text.
func (l *line) word() string {
	if !l.more() {
		l.fail(errForm)
		return ""
	}
	end := indexUnquoted(l.rest, unicode.IsSpace)
	word := l.rest[:end]
	l.rest = l.rest[end:]
	quote := strings.IndexByte(word, '"')
	if quote < 0 {
		return word
	}
	text, err := strconv.Unquote(word[quote:])
	if err != nil {
		l.fail(fmt.Errorf(`%s must end with its closing quote and use only Go's escapes (a backslash is \\)`,
			shorten(word)))
	}
	return word[:quote] + text
}

// quoted reads an argument that must be in quotes.
func (l *line) quoted() string {
	if l.more() && l.rest[0] != '"' {
		l.fail(fmt.Errorf("%s must be in straight double quotes", shorten(l.rest)))
	}
	return l.word()
}

// count reads a number from 0 to most.
func (l *line) count(what string, most int) int {
	word := l.word()
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 || n > most {
		l.fail(fmt.Errorf("%s %.64q is not a number from 0 to %d", what, word, most))
	}
	return n
}

func (l *line) choice(what string, values ...string) string {
	value, err := suggest.Choose(what, l.word(), values)
	l.fail(err)
	return value
}

// takeLast consumes the rest of the line if that is keyword, and reports whether it did.
func (l *line) takeLast(keyword string) bool {
	if l.more() && strings.EqualFold(l.rest, keyword) {
		l.rest = ""
		return true
	}
	return false
}

// chunks reads the rest of the line as byte notation.
func (l *line) chunks() []wire.Chunk {
	if !l.more() {
		l.fail(errForm)
		return nil
	}
	chunks, err := wire.ParseNotation(l.rest)
	if notationErr, ok := errors.AsType[*wire.NotationError](err); ok {
		notationErr.Column += utf8.RuneCountInString(l.text[:len(l.text)-len(l.rest)])
	}
	l.fail(err)
	l.rest = ""
	return chunks
}

// bytes reads the rest of the line as byte notation, and rejects a ninth bit.
func (l *line) bytes() []byte {
	var data []byte
	for _, c := range l.chunks() {
		if c.Marked {
			l.fail(errors.New("only the bytes of a send line can have a ninth bit (@)"))
		}
		data = append(data, c.Data...)
	}
	return data
}
