package logs

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/format/traffic"
	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

// repeatLimit is the most bytes that all * lines of one dump may stand for.
const repeatLimit = 256 << 20

const (
	odName  = "a dump of od or hexdump"
	odAgain = "dump again with od -Ax -tx1 -v or hexdump -C"
)

var (
	odRow          = lazy.Regexp(`^[[:xdigit:]]{6,8}[ \t]+\S|^[[:xdigit:]]{6,8} {16}`)
	odEnd          = lazy.Regexp(`^[[:xdigit:]]{6,8}\s*$`)
	hexdumpPadding = lazy.Regexp(`^[[:xdigit:]]{7}(?: +[[:xdigit:]]{4,6})+ {5,}$`)
	// odBareWords is a row of od -An -x.
	odBareWords = lazy.Regexp(`^(?: [0-9a-f]{4}){1,8}$|^(?: [0-7]{6}){1,8}$`)
	// odBareCells is a full row of od -An with four columns to a byte, or a short one with ESC.
	odBareCells = lazy.Regexp(`^(?:   .|  \\.|  \d\d| \d{3}){16}$|` +
		`^(?:   .|  \\.| \d{3})* 033(?:   .|  \\.| \d{3})*$`)
)

// odFormat is one way in which od and hexdump print bytes.
type odFormat struct {
	name   string
	size   int // bytes in a number
	base   int // 0 for characters
	digits int // of a number with leading zeros; 0 if it has none
}

var odFormats = []odFormat{
	{"characters", 1, 0, 0}, {"hex bytes", 1, 16, 2}, {"octal bytes", 1, 8, 3}, {"decimal bytes", 1, 10, 0},
	{"hex words", 2, 16, 4}, {"octal words", 2, 8, 6}, {"decimal words", 2, 10, 5}, {"decimal words", 2, 10, 0},
	{"hex words", 4, 16, 8}, {"hex words", 8, 16, 16},
}

// detectOd recognises the dumps of od and hexdump that package hexdump does not read. They state
// neither their format nor the base of their offsets, so each is tried.
func detectOd(s *sample) *Layout {
	first := s.lines[0]
	bases := []int{8, 16, 10}
	switch {
	case odRow().MatchString(first) && (s.cut || odEnd().MatchString(s.lines[len(s.lines)-1]) || len(s.lines) > 2):
		// Only od -Ax has offsets of six digits, and only hexdump fills a row of numbers with spaces.
		if strings.IndexByte(first, ' ') == len("000000") || s.has(hexdumpPadding()) {
			bases = []int{16}
		}
	case odBareCells().MatchString(first):
		bases = []int{0}
	default:
		return nil
	}
	var layouts []*Layout
	for _, format := range odFormats {
		for _, base := range bases {
			p := od{odFormat: format, offsetBase: base}
			// The second line of od -tx1c shows that its wide columns are not those of od -tu1.
			p.hasSecondLines = base != 0 && len(s.lines) > 1 && s.lines[1][0] == ' '
			if format.size == 1 || base != 0 {
				layouts = append(layouts, textLayout(odName+" in "+format.name, format.base == 16, p))
			}
		}
	}
	best, rival, t := s.best(layouts)
	switch {
	case rival != nil && rival.Name == best.Name:
		return doubtful(best.Name, "the offsets may be hex, octal or decimal, so the length is unknown: "+odAgain)
	case rival != nil:
		return doubtful(odName, fmt.Sprintf("this may be %s or%s: %s",
			best.Name, strings.TrimPrefix(rival.Name, odName), odAgain))
	case t.clean || len(t.data) >= rowSize:
		return best
	}
	return nil
}

// detectBareWords recognises od -An -x, which nothing tells from bytes in groups of two.
func detectBareWords(s *sample) *Layout {
	for _, line := range s.lines {
		if line != "*" && !odBareWords().MatchString(line) {
			return nil
		}
	}
	if len(strings.Fields(s.lines[0])) < rowSize/2 && !strings.ContainsAny(s.text, "abcdef") {
		return nil
	}
	return doubtful("words without offsets", "these are words, whose bytes may be swapped: "+odAgain+
		", or add --input hex if they are in the order sent")
}

// od reads a dump whose words are little-endian. It holds each row until the next offset tells how
// much of it is padding, or how often it is repeated.
type od struct {
	odFormat
	offsetBase     int // 0 if there are no offsets
	hasSecondLines bool

	row      []byte
	offset   int64 // of row
	fullRow  int   // the length of the rows so far
	starred  bool
	repeated int64

	sawShortRow bool
}

func (p *od) parse(out *output, line string) (err error) {
	line = plainSpaces(line)
	switch {
	case strings.TrimRight(line, " ") == "*":
		if p.offsetBase == 0 || p.row == nil {
			return errors.New("a * needs offsets to tell the number of repeats: " + odAgain)
		}
		p.starred = true
		return nil
	case p.offsetBase == 0:
		return p.bareRow(out, line)
	case isBlank(line), line[0] == ' ' && p.hasSecondLines:
		return nil
	}
	digits, _, _ := strings.Cut(line, " ")
	offset, err := strconv.ParseUint(digits, p.offsetBase, 62)
	if err != nil || len(digits) < len("000000") {
		return strayLine(line, "this dump")
	}
	if p.row != nil {
		if err := p.release(out, int64(offset)-p.offset); err != nil {
			return err
		}
	}
	p.offset, p.starred, p.row = int64(offset), false, nil
	if len(line) > len(digits) && (p.base == 0 || !isBlank(line[len(digits):])) {
		p.row, err = p.cells(line[len(digits):])
	}
	return err
}

// bareRow reads a row of od -An. Only the last may be short.
func (p *od) bareRow(out *output, line string) error {
	row, err := p.cells(line)
	if p.sawShortRow && len(row) > 0 {
		return errors.New("a row above is short, perhaps because an editor removed its spaces: " + odAgain)
	}
	p.sawShortRow = p.sawShortRow || len(row) < rowSize && out.sawBytes || len(row) > 0 && len(row) < rowSize
	out.add("", row)
	return err
}

// release adds the held row, given that the next starts size bytes after it.
func (p *od) release(out *output, size int64) error {
	row, count := p.row, int64(1)
	switch extra := int64(len(row)) - size; {
	case p.starred && size > 0 && size%int64(len(row)) == 0 && (len(row) == rowSize || len(row) == p.fullRow):
		count = size / int64(len(row))
		p.repeated += size
	case p.starred:
		return errors.New("this offset is not a whole number of repeated rows further: " + odAgain)
	case extra == 0:
		p.fullRow = len(row)
	case extra > 0 && size > 0 && p.isPadding(row[size:]):
		row = row[:size]
	default:
		return errors.New("this offset is not where the bytes above end: restore what is missing, or " + odAgain)
	}
	if p.repeated > repeatLimit {
		return fmt.Errorf("the * lines stand for more than the limit of %d MiB: check this offset", repeatLimit>>20)
	}
	out.addPiece(traffic.Piece{Chunk: wire.Chunk{Data: row}}, count)
	return nil
}

// isPadding reports whether the end of a row only fills its last word, or hexdump's line.
func (p *od) isPadding(end []byte) bool {
	if p.base == 0 {
		return strings.Trim(string(end), " ") == ""
	}
	return len(end) < p.size && strings.Trim(string(end), "\x00") == ""
}

func (p *od) finish(*output) error {
	if p.row != nil {
		return errors.New("the last offset, which gives the length, is missing: restore it, or " + odAgain)
	}
	return nil
}

// cells returns the bytes of a row after its offset.
func (p *od) cells(text string) (row []byte, err error) {
	if p.base == 0 {
		return odCharacters(text)
	}
	if strings.HasSuffix(text, "<") {
		text, _, _ = strings.Cut(text, "  >") // the text column of od -tx1z
	}
	words := strings.Fields(text)
	width := len(strings.TrimRight(text, " ")) / max(len(words), 1)
	for _, word := range words {
		value, err := strconv.ParseUint(word, p.base, 8*p.size)
		fits := len(word) == p.digits
		if p.digits == 0 {
			// Without leading zeros, only the width of the columns tells bytes from words.
			fits = width == 2+2*p.size && (len(word) == 1 || word[0] != '0')
		}
		if p.size == 1 && p.base == 16 && width > len(" 1b") && !p.hasSecondLines {
			fits = false
		}
		if err != nil || !fits {
			return nil, fmt.Errorf("%.20q is not one of the %s of this dump: correct it", word, p.name)
		}
		for i := range p.size {
			row = append(row, byte(value>>(8*i)))
		}
	}
	return row, nil
}

// odCharacters reads the cells of od -c, which are four columns wide.
func odCharacters(text string) (row []byte, err error) {
	const width = 4
	for ; len(text) >= width; text = text[width:] {
		cell := strings.TrimLeft(text[:width], " ")
		b, size := byte(' '), 0
		switch {
		case len(cell) == 1:
			b, size = cell[0], 1
		case len(cell) == 2 && cell[0] == '\\':
			b, size = unescape(cell)
		case len(cell) == 3:
			b, size = unescape(`\` + cell)
			size--
			if ' ' <= b && b <= '~' {
				size = 0 // od would have printed the character
			}
		}
		if size != len(cell) || text[0] != ' ' || len(cell) == 1 && text[width-1] == ' ' {
			return nil, fmt.Errorf("%q is not a character of od -c: correct it, or %s", text[:width], odAgain)
		}
		row = append(row, b)
	}
	if !isBlank(text) {
		return nil, fmt.Errorf("%q is out of line with the columns of od -c: %s", text, odAgain)
	}
	return row, nil
}
