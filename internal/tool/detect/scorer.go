package detect

import (
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// leadIn is how many bytes at the start may be the rest of a command that the
// capture has cut. Nothing in them counts against a table.
const leadIn = 8

// scorer counts what one table makes of a stream.
type scorer struct {
	*protocol
	parser   *wire.Parser
	unmarker wire.Unmarker
	offset   int64

	commands []int64           // by index in the table
	text     [byteValues]int64 // by character
	faults   faults

	// A QTP's addresses and cursor positions.
	addresses [byteValues]int64
	positions [qtpcmd.MaxRows][qtpcmd.MaxCols]int64

	// What a KUBE passes on to its printer need not be in its table. That is only
	// believed of a host that also selects the display.
	printing, displaySelected bool
	printed                   faults
}

// faults are the tokens that a table refuses, grouped by their first two bytes.
type faults map[[2]byte]*Evidence

func (f faults) add(t *wire.Token) {
	var key [2]byte
	bits := float64(badSequenceBits)
	if copy(key[:], t.Raw) == 1 {
		bits = badByteBits
	}
	e := f[key]
	if e == nil {
		e = &Evidence{What: t.Problem()}
		f[key] = e
	}
	e.Count++
	e.Bits += bits
}

func newScorer(p *protocol) *scorer {
	return &scorer{
		protocol: p, parser: wire.NewParser(p.table),
		commands: make([]int64, len(p.table.Commands)), faults: faults{}, printed: faults{},
	}
}

func (s *scorer) add(c wire.Chunk) {
	switch {
	case s.table != qtpcmd.Table: // no other has a ninth bit
		s.parse(c.Data)
	case c.Marked:
		s.call(c.Data)
	default:
		for plain := range s.unmarker.All(c.Data) {
			if plain.Marked {
				s.call(plain.Data)
			} else {
				s.parse(plain.Data)
			}
		}
	}
}

func (s *scorer) call(addresses []byte) {
	s.parser.Flush()
	for _, address := range addresses {
		s.addresses[address]++
	}
}

func (s *scorer) parse(data []byte) {
	for len(data) > 0 {
		t, n := s.parser.Next(data)
		data = data[n:]
		s.offset += int64(n)
		switch {
		case t == nil:
		case t.Kind == wire.Text:
			s.countText(t.Raw)
		case t.Kind == wire.Known:
			s.countCommand(t)
		case s.offset <= leadIn && len(t.Raw) == 1:
		case s.printing:
			s.printed.add(t)
		default:
			s.faults.add(t)
		}
	}
}

func (s *scorer) countText(text []byte) {
	afterLeadIn := int(min(int64(len(text)), max(s.offset-leadIn, 0)))
	for _, b := range text[len(text)-afterLeadIn:] {
		s.text[b]++
	}
}

func (s *scorer) countCommand(t *wire.Token) {
	s.commands[t.Index]++
	switch t.Command {
	case qtpcmd.MoveTo:
		s.positions[t.Int(0)][t.Int(1)]++
	case kubecmd.SelectDevice:
		selected := kubecmd.DevicesOf(t.Args[0])
		s.printing = selected != kubecmd.Display
		s.displaySelected = s.displaySelected || selected != kubecmd.Printer
	}
}
