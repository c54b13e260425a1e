package hexdump

import (
	"bytes"
	"strconv"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// declaration matches the program text before the bytes of an array or a string.
	declaration = lazy.Regexp(`(?i)^(?:[a-z_][\w \t\[\]*:]*=\s*)?` +
		`(?:(?:new\s+)?byte\s*\[\]|\[\]byte|bytes|bytearray)?\s*(b?["']|[{\[(]|$)`)
	// arrayLength is the last line of xxd -i.
	arrayLength = lazy.Regexp(`(?i)^[a-z_][\w \t]*_len\s*=\s*(\d+)\s*;\s*$`)
)

// preamble returns where the bytes of a line start, after any program text.
func (l *list) preamble(text []byte) (int, *syntaxError) {
	start := skipSpaces(text, 0)
	line := text[start:]
	if !bytes.HasPrefix(line, []byte("[]")) && bytes.IndexByte(line, '=') < 0 {
		return start, nil
	}
	if match := arrayLength().FindSubmatchIndex(line); match != nil {
		stated, count := string(line[match[2]:match[3]]), l.count-l.declared
		if stated != strconv.FormatInt(count, 10) {
			return 0, errorAt(start+match[2],
				"the array has %d bytes, not %.20s: correct or remove this line", count, stated)
		}
		return len(text), nil
	}
	if match := declaration().FindSubmatchIndex(line); match != nil {
		l.declared = l.count
		return start + match[2], nil
	}
	return start, nil
}
