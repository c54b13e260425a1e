package logs

import (
	"bufio"
	"bytes"
	"errors"
	"strings"
)

// indent returns the blanks with which every line of the sample starts.
func (s *sample) indent() string {
	if s.isBinary || len(s.lines) == 0 {
		return ""
	}
	indent := strings.TrimSuffix(s.lines[0], strings.TrimLeft(s.lines[0], " \t"))
	for _, line := range s.lines {
		for !strings.HasPrefix(line, indent) {
			indent = indent[:len(indent)-1]
		}
	}
	return indent
}

func (s *sample) withoutIndent(indent string) *sample {
	text := strings.ReplaceAll(strings.TrimPrefix(s.text, indent), "\n"+indent, "\n")
	return (&sample{cut: s.cut}).withText(text)
}

// unindenter removes an indent from each line that has it.
type unindenter struct {
	in     *bufio.Reader
	indent []byte

	rest   []byte // of the line that is being read
	inLine bool   // the last read ended within a line
	err    error
}

func (u *unindenter) Read(p []byte) (int, error) {
	for len(u.rest) == 0 {
		if u.err != nil {
			return 0, u.err
		}
		u.rest, u.err = u.in.ReadSlice('\n')
		if !u.inLine {
			u.rest = bytes.TrimPrefix(u.rest, u.indent)
		}
		u.inLine = errors.Is(u.err, bufio.ErrBufferFull)
		if u.inLine {
			u.err = nil
		}
	}
	n := copy(p, u.rest)
	u.rest = u.rest[n:]
	return n, nil
}
