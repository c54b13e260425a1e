package qdata

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// ErrNeedsIV is wrapped by the errors for input that only a QTERM-IV accepts.
var ErrNeedsIV = errors.New("needs a qterm4 or qterm-p40")

// reader reads the values of one identifier. After an error its methods still return values in
// range, so that callers need no check, but those values are meaningless.
type reader struct {
	iv     bool
	name   token
	values []token
	report func(token, error)
	failed bool
}

func (r *reader) fail(at token, format string, args ...any) {
	r.failed = true
	r.report(at, fmt.Errorf(format, args...))
}

// read stores the value of id in d, and reports whether it was valid.
func (r *reader) read(id *identifier, d *document) bool {
	if i := slices.IndexFunc(r.values, func(t token) bool { return t.kind == unclosedToken }); i >= 0 {
		r.fail(r.values[i], "%w", unclosed(r.values[i]))
		return false
	}
	id.read(r, d)
	return !r.failed
}

func unclosed(t token) error {
	return fmt.Errorf("this %s has no closing %s on its line", t.text, closers[rune(t.text[0])])
}

// single returns the one value of a parameter.
func (r *reader) single() (token, bool) {
	switch {
	case len(r.values) == 0:
		r.fail(r.name, "the value is missing")
		return token{}, false
	case len(r.values) > 1:
		r.fail(r.values[1], "takes one value, but %s follows it; a comment begins with ;", quote(r.values[1].text))
	}
	return r.values[0], true
}

// keyword returns the index of the one value in keywords.
func (r *reader) keyword(keywords []string) int {
	if len(r.values) == 2 && strings.EqualFold(r.values[0].text, "full") && isSpellingOf(r.values[1].text, Modes[0]) {
		r.values = r.values[1:]
	}
	tok, ok := r.single()
	if !ok {
		return 0
	}
	list := strings.Join(keywords, ", ")
	if tok.kind == textToken {
		r.fail(tok, "takes a keyword without quotes: %s", list)
		return 0
	}
	if i := slices.IndexFunc(keywords, func(k string) bool { return isSpellingOf(tok.text, k) }); i >= 0 {
		return i
	}
	n, isNumber := parseNumber(tok.text)
	isLineValue := keywords[0] == Bauds[0] || strings.HasSuffix(keywords[0], Formats[0])
	switch {
	case isNumber && isLineValue && n < len(keywords): // with a wrong guess, the host could not reach the panel
		r.fail(tok, "what the number %d stands for is unpublished; write one of %s", n, list)
		return 0
	case !isNumber || n >= len(keywords):
		r.fail(tok, "%s is not one of %s", quote(tok.text), list)
		return 0
	case !r.iv:
		r.fail(tok, "a number for a keyword %w; write one of %s", ErrNeedsIV, list)
	}
	return n
}

// number returns a token's value. Where any byte is valid, one quoted character stands for its
// code.
func (r *reader) number(tok token, least, most int) int {
	n, ok := parseNumber(tok.text)
	if tok.kind == textToken && len(tok.text) == len("'c'") && most == maxByte {
		n, ok = int(tok.text[1]), true
	}
	if !ok || n < least || n > most {
		r.fail(tok, "%s is not a number from %d to %d", quote(tok.text), least, most)
		return least
	}
	return n
}

// parseNumber reads 13 and x0D (QTERM-II 3.4.1), and also 0x0D and 0Dh. A number above 16 bits is
// returned as 65535, which every caller's range check refuses.
func parseNumber(word string) (int, bool) {
	word, base := strings.ToLower(word), 16
	switch {
	case strings.HasPrefix(word, "x"), strings.HasPrefix(word, "0x"):
		_, word, _ = strings.Cut(word, "x")
	case strings.HasSuffix(word, "h") && word[0] >= '0' && word[0] <= '9':
		word = strings.TrimSuffix(word, "h")
	default:
		base = 10
	}
	n, err := strconv.ParseUint(word, base, 16)
	return int(n), err == nil || errors.Is(err, strconv.ErrRange)
}

// quote makes a file's text safe and short enough for a message.
func quote(text string) string {
	return strings.ReplaceAll(fmt.Sprintf("%.40q", text), `\\`, `\`)
}
