package logs

import (
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// socatHeader starts a block: > 2025/03/04 10:20:53.036040  length=17 from=0 to=16
	socatHeader = lazy.Regexp(`^([<>]) (\d{4}/\d\d/\d\d \d\d:\d\d:\d\d)\.?(\d*) +length=(\d+) from=\d+ to=\d+`)
	// socatMessage is a diagnostic, which goes to the same standard error.
	socatMessage = lazy.Regexp(`^\d{4}/\d\d/\d\d [\d:.]+ (?:\S+ )?socat\d*\[`)
)

func detectSocat(s *sample) *Layout {
	if !socatHeader().MatchString(s.lines[0]) && !socatMessage().MatchString(s.lines[0]) {
		return nil
	}
	p, sawBlock := socat{paddedMicroseconds: true}, false
	for i, line := range s.lines {
		header := socatHeader().FindStringSubmatch(line)
		if header == nil {
			continue
		}
		if !sawBlock && i+1 < len(s.lines) && !isSocatHex(s.lines[i+1]) {
			l := refusal("a log of socat -v", dotsForControls+"log again with socat -x")
			l.Hex = true // --input hex should give this advice too
			return l
		}
		sawBlock = true
		p.paddedMicroseconds = p.paddedMicroseconds && len(header[3]) == 9 && strings.HasPrefix(header[3], "000")
	}
	return textLayout("a log of socat -x", true, p)
}

func isSocatHex(line string) bool {
	data, rest := hexRow(nil, line, rowSize)
	return len(data) == rowSize || len(data) > 0 && (isBlank(rest) || strings.HasPrefix(rest, "  "))
}

// socat reads the output of socat -x. With -v as well, each row also has a text column.
type socat struct {
	// paddedMicroseconds is for socat 1.7.4, which prints microseconds with nine digits.
	paddedMicroseconds bool

	side    string
	missing int // bytes that the block's header promised
	data    []byte
}

func (p *socat) parse(out *output, line string) error {
	line = plainSpaces(line)
	if header := socatHeader().FindStringSubmatch(line); header != nil {
		if err := p.finish(out); err != nil {
			return err
		}
		fraction := header[3]
		if p.paddedMicroseconds {
			fraction = strings.TrimPrefix(fraction, "000")
		}
		p.side, p.missing = header[1], atoi(header[4])
		return out.setStamp(header[2] + "." + fraction + "0")
	}
	if isBlank(line) || strings.TrimSpace(line) == "--" || socatMessage().MatchString(line) {
		return nil
	}
	// Without -v a block is one line. With it, the text of a full row follows after two spaces.
	var rest string
	p.data, rest = hexRow(p.data[:0], line, len(line))
	switch {
	case len(p.data) == 0, !isBlank(rest) && !strings.HasPrefix(rest, "  "):
		return strayLine(line, "socat -x")
	case len(p.data) > p.missing:
		return fmt.Errorf("the block has %d bytes more than its length says: log again with one socat to a file",
			len(p.data)-p.missing)
	}
	p.missing -= len(p.data)
	out.add(p.side, p.data)
	return nil
}

func (p *socat) finish(*output) error {
	if p.missing > 0 {
		return fmt.Errorf("the last block lacks %d of its bytes: restore them, or log again with socat -x", p.missing)
	}
	return nil
}
