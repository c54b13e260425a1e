package logs

import (
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
)

var (
	docklightHeader = lazy.Regexp(`^Docklight Log File \((\w+)\) - (Started|Stopped) +(` + stampPattern + `)?`)
	// docklightBlock starts what one side sent: 04.03.2025 09:15:01.204 [TX] - 1B 45
	docklightBlock = lazy.Regexp(`^(?:(` + stampPattern + `) +)?\[([^\]]{1,32})\] -(?: |$)`)
	// docklightComment is what Docklight adds to a line when it recognises a sequence.
	docklightComment = lazy.Regexp(` \[[^\[\]]*\]\s*$`)
)

func detectDocklight(s *sample) *Layout {
	radixes := []string{"HEX", "DEC", "BIN", "ASC"}
	notations := []notation{hexPairs, paddedDecimal, paddedBinary, docklightText}
	var layouts []*Layout
	for i, name := range []string{"hex", "decimal", "binary", "ASCII"} {
		isText := name == "ASCII"
		p := docklight{notation: notations[i], isText: isText}
		layouts = append(layouts, textLayout("a Docklight log in "+name, name == "hex", p))
	}
	header, block := docklightHeader().FindStringSubmatch(s.lines[0]), docklightBlock().FindStringSubmatch(s.lines[0])
	if header != nil {
		i := slices.IndexFunc(radixes, func(r string) bool { return strings.HasPrefix(strings.ToUpper(header[1]), r) })
		if i >= 0 {
			return layouts[i]
		}
	} else if block == nil || len(block[1]) <= len("00:00:00.000") {
		return nil // Docklight's time comes with a date
	}
	// Text that was copied from the window has no header. Any numbers are also valid as ASCII.
	if best, _, t := s.best(layouts[:len(layouts)-1]); t.fits() {
		return best
	}
	if strings.Contains(s.text, "<") || s.has(docklightSide()) {
		return layouts[len(layouts)-1]
	}
	return nil
}

var docklightSide = lazy.Regexp(` \[[TR]X\] - `)

// docklight reads a Docklight log. Its line breaks are not data.
type docklight struct {
	notation notation
	isText   bool

	side    string
	comment string // the end of the last line of text, which the next line shows to be data or not
	data    []byte
}

func (p *docklight) parse(out *output, line string) error {
	block := docklightBlock().FindStringSubmatch(line)
	if block != nil && block[1] == "" && p.isText && block[2] != "TX" && block[2] != "RX" {
		block = nil
	}
	// A comment has a line break of its own, so no block follows it directly.
	if block != nil {
		if err := p.finish(out); err != nil {
			return err
		}
	} else if p.comment != "" {
		out.warnOnce("%.40q on the line above is taken for Docklight's comment, and left out, as are others like it",
			p.comment)
	}
	p.comment = ""

	stamp := ""
	if header := docklightHeader().FindStringSubmatch(plainSpaces(line)); header != nil {
		stamp, line = header[3], ""
	} else if block != nil {
		stamp, p.side, line = block[1], block[2], line[len(block[0]):]
	}
	if stamp != "" {
		if err := out.setStamp(stamp); err != nil {
			return err
		}
	}
	if strings.Contains(line, " [") {
		comment := docklightComment().FindString(line)
		if !p.isText {
			line = strings.TrimSuffix(line, comment)
		} else if strings.HasSuffix(comment, "]") {
			line, p.comment = strings.TrimSuffix(line, comment), comment
		}
	}
	var err error
	p.data, err = p.notation(p.data[:0], line)
	if err == nil {
		out.add(p.side, p.data)
	}
	return err
}

func (p *docklight) finish(out *output) error {
	data, err := docklightText(nil, p.comment)
	out.add(p.side, data)
	return err
}

var controlNames = strings.Fields("NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI " +
	"DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US")

// namedControls replaces the ASCII names of control codes, such as <ESC>.
var namedControls = func() *strings.Replacer {
	pairs := []string{"<DEL>", "\x7F", "<TAB>", "\t"}
	for code, name := range controlNames {
		pairs = append(pairs, "<"+name+">", string(rune(code)))
	}
	return strings.NewReplacer(pairs...)
}()

func docklightText(data []byte, text string) ([]byte, error) {
	return append(data, namedControls.Replace(text)...), nil
}
