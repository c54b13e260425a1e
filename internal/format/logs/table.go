package logs

import (
	"regexp"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	// hxdHeader numbers the columns, in the base of the offsets.
	hxdHeader = lazy.Regexp(`^\s*Offset ?\(([hdo])\)((?: +[[:xdigit:]]{2,3}\b)+)`)
	// formatHexRuler numbers the columns of PowerShell's Format-Hex.
	formatHexRuler = lazy.Regexp(`^\s{8,}00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\s*$`)
	// colours are what PowerShell 7 puts around its headings.
	colours = lazy.Regexp("\x1B\\[[0-9;]*m")
)

func detectHxD(s *sample) *Layout {
	header := hxdHeader().FindStringSubmatch(s.lines[0])
	if header == nil {
		return nil
	}
	base := map[string]int{"h": 16, "d": 10, "o": 8}[header[1]]
	width := len(strings.Fields(header[2]))
	return textLayout("a dump of HxD", true, table{header: hxdHeader(), base: base, width: width})
}

func detectFormatHex(s *sample) *Layout {
	// The first line, the file's path, is in the user's language.
	for i, line := range s.lines[:min(len(s.lines)-1, 3)] {
		if !indented().MatchString(line) {
			break
		}
		next, _, _ := strings.Cut(colours().ReplaceAllString(s.lines[i+1], ""), " ")
		hasRows := next == "" || len(next) >= len("00000000")
		if formatHexRuler().MatchString(colours().ReplaceAllString(line, "")) && hasRows {
			return textLayout("a dump of Format-Hex", true, table{header: indented(), base: 16, width: rowSize})
		}
	}
	return nil
}

var indented = lazy.Regexp(`^\s|^\x1B|^PS .*>`)

// table reads rows of an offset, bytes and text below a header. Another header starts another dump.
type table struct {
	nothingHeld
	header      *regexp.Regexp
	base, width int

	offsets offsets
	data    []byte
}

func (p *table) parse(out *output, line string) (err error) {
	line = plainSpaces(line)
	if isBlank(line) {
		return nil
	}
	if p.header.MatchString(line) {
		p.offsets = offsets{}
		return nil
	}
	offset, row, _ := strings.Cut(strings.TrimSpace(line), " ")
	p.data, err = wholeRow(p.data, row, p.width)
	if err != nil {
		return err
	}
	if strings.Trim(offset, "0") == "" {
		p.offsets = offsets{} // Format-Hex starts again for each object of a pipeline
	}
	err = p.offsets.check(offset, p.base, len(p.data))
	if err == nil {
		out.add("", p.data)
	}
	return err
}
