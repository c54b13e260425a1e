package logs

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/hexdump"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

// indexedRow matches a row number, what parts it from the bytes, and the bytes.
var indexedRow = lazy.Regexp(`^\s*([[:xdigit:]]{1,9})([.):]?[\s,;]+)(\S.*?)[\s,;]*$`)

// detectIndex recognises hex after a column that counts the rows, as copied from a spreadsheet.
func detectIndex(s *sample) *Layout {
	const fewestRows = 3
	first := indexedRow().FindStringSubmatch(s.lines[0])
	if first == nil || len(s.lines) < fewestRows {
		return nil
	}
	index, separator, rest := first[1], first[2], first[3]
	values, err := hexdump.AppendLine(nil, rest)
	// A packet may well start with a sequence number, and a dump with an offset.
	likePacket := len(index)%2 == 0 && len(values) > 1 && strings.Contains(rest, separator)
	likeDump := strings.Contains(separator, ":") || len(index) >= len("0000")
	if err != nil || likePacket || likeDump && s.try(plainHex()).clean {
		return nil
	}
	for _, base := range []int{10, 16} {
		l := textLayout("hex after an index column", true, indexed{base: base})
		t := s.try(l)
		t.clean = t.fits()
		if len(t.data) >= fewestRows && isHex(t, fmt.Sprintf("% X", t.data)) {
			return l.note("the first column counts up, so it is taken for an index and left out")
		}
	}
	return nil
}

type indexed struct {
	nothingHeld
	base int

	next uint64 // the index of the next row, or 0 before the first
	data []byte
}

func (p *indexed) parse(out *output, line string) error {
	if isBlank(line) {
		return nil
	}
	row := indexedRow().FindStringSubmatch(plainSpaces(line))
	if row == nil {
		return strayLine(line, "an index and bytes")
	}
	index, err := strconv.ParseUint(row[1], p.base, 64)
	if err != nil || p.next > 0 && index != p.next {
		return fmt.Errorf("the index is %s, but %s is due: restore the missing rows, or remove the column",
			row[1], strconv.FormatUint(p.next, p.base))
	}
	p.next = index + 1
	p.data, err = hexdump.AppendLine(p.data[:0], row[3])
	if err == nil {
		out.add("", p.data)
	}
	return err
}
