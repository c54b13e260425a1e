package logs

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// pythonSign matches b'...', or a plain string with an escape that no sentence has.
var pythonSign = lazy.Regexp(`^(?:[\w .=(\[]*[ =(\[])?(?:b['"]|['"].*\\(?:x[[:xdigit:]]{2}|0?33))`)

func detectPython(s *sample) *Layout {
	if p := s.pasted(); len(p.texts) == 0 || !pythonSign().MatchString(p.texts[0]) {
		return nil
	}
	l := pasteLayout("Python's bytes", false, pythonBytes)
	if s.cut && len(s.lines[len(s.lines)-1]) > len(s.text)/2 {
		return l // the sample ends within a long string
	}
	return s.fitting(l)
}

// pythonBytes reads the strings of a line, as in b'\x1bE', [b'A', b'H'] or port.write(b'\x1bE').
func pythonBytes(data []byte, text string) (_ []byte, err error) {
	text = text[len(listStart().FindString(text)):]
	for {
		text = strings.TrimLeft(text, " \t,;+[]()")
		text = strings.TrimPrefix(text, "bytearray(")
		if isComment(text) {
			return data, nil
		}
		text = strings.TrimPrefix(text, "b")
		if !strings.HasPrefix(text, `'`) && !strings.HasPrefix(text, `"`) {
			return data, fmt.Errorf("%.20q is not a string such as b'\\x1bE': remove it", text)
		}
		data, text, err = unquote(data, text)
		if err != nil {
			return data, err
		}
	}
}
