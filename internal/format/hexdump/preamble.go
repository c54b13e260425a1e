package hexdump

import (
	"bytes"
	"regexp"
	"strconv"
)

var (
	// declaration matches the program text before the bytes of an array or a string.
	declaration = regexp.MustCompile(`(?i)^(?:[a-z_][\w \t\[\]*:]*=\s*)?` +
		`(?:(?:new\s+)?byte\s*\[\]|\[\]byte|bytes|bytearray)?\s*(b?["']|[{\[(]|$)`)
	// arrayLength is the last line of xxd -i.
	arrayLength = regexp.MustCompile(`(?i)^[a-z_][\w \t]*_len\s*=\s*(\d+)\s*;\s*$`)
	// timestamp matches a date or a time, which would otherwise be read as bytes with colons or
	// dashes between them.
	timestamp = regexp.MustCompile(`^[\[(<]?(?:\d{4}-\d\d-\d\d|\d\d-\d\d-\d{4}|[012]\d:[0-5]\d:[0-5]\d)` +
		`(?:[\s\])>.,;]|: )\s*[^\s#/]`)
)

// preamble returns where the bytes of a line start, after any program text.
func (l *list) preamble(text []byte) (int, *syntaxError) {
	start := skipSpaces(text, 0)
	line := text[start:]
	if mayBeTime(line) && timestamp.Match(line) {
		return 0, errorAt(start, "this looks like a date or a time, not bytes: save the log without timestamps")
	}
	if !bytes.HasPrefix(line, []byte("[]")) && bytes.IndexByte(line, '=') < 0 {
		return start, nil
	}
	if match := arrayLength.FindSubmatchIndex(line); match != nil {
		stated, count := string(line[match[2]:match[3]]), l.count-l.declared
		if stated != strconv.FormatInt(count, 10) {
			return 0, errorAt(start+match[2],
				"the array has %d bytes, not %.20s: correct or remove this line", count, stated)
		}
		return len(text), nil
	}
	if match := declaration.FindSubmatchIndex(line); match != nil {
		l.declared = l.count
		return start + match[2], nil
	}
	return start, nil
}

// mayBeTime is a cheap test that lets most lines skip the timestamp expression.
func mayBeTime(line []byte) bool {
	head := line[:min(len(line), len("[2000-"))]
	return bytes.IndexByte(head, ':') >= 0 || bytes.IndexByte(head, '-') >= 0
}
