package detect

import (
	"github.com/faceplate-hmi/faceplate/wire"
)

// cutPrefix is how many bytes at the start may be the rest of a command that the
// capture has cut. Nothing in them counts against a table.
const cutPrefix = 8

// leastText is how many characters in a row are taken for text, and not for binary data.
const leastText = 4

// scorer parses a stream with one table, and counts the commands, text and faults.
type scorer struct {
	*protocol
	parser   *wire.Parser
	unmarker wire.Unmarker
	offset   int64

	commands []int64           // by index in the table
	bare     []int64           // of those, the control sequences that came without any parameter
	text     [byteValues]int64 // by character
	faults   faults

	lastText byte
	inBars   int64 // control codes in the text that repeat the one before

	// For the hook's NeedsText: the commands that begin with a single control code, and the
	// commands that are either longer or followed by text.
	controlCodes, confirmed int64
	textToConfirm           int // how many more characters confirm the latest command

	addresses [byteValues]int64 // bytes with their ninth bit set, by value
	positions int64             // commands that place the cursor
	offScreen []int64           // how many of those miss the screen, by model

	// What a display passes on to its printer need not be in its table. Faults in those
	// bytes are excused only if the host also selects the display at some point.
	printing, displaySelected bool
	printed                   faults

	unshown int64 // valid commands whose text the panel cannot show
	skipped int64 // bytes between bare packets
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
		commands: make([]int64, len(p.table.Commands)), offScreen: make([]int64, len(p.models)),
		bare: make([]int64, len(p.table.Commands)), faults: faults{}, printed: faults{},
	}
}

func (s *scorer) add(c wire.Chunk) {
	switch {
	case !s.ninthBit:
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

// call counts addresses. Each ends the command under way.
func (s *scorer) call(addresses []byte) {
	for s.parser.Pending() {
		s.parser.Flush()
	}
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
		case t.Kind == wire.Data: // the rest of a damaged packet
			if s.hasBarePackets() {
				s.skipped += int64(len(t.Raw))
			}
		case t.Kind == wire.Text:
			s.countText(t.Raw)
		case t.Kind == wire.Known && s.hook.CannotShow != nil && s.hook.CannotShow(t):
			s.unshown++
		case t.Kind == wire.Known:
			s.countCommand(t)
		case s.offset <= cutPrefix && len(t.Raw) == 1:
		case s.printing:
			s.printed.add(t)
		default:
			s.textToConfirm = 0
			s.faults.add(t)
		}
	}
}

func (s *scorer) countText(text []byte) {
	if s.textToConfirm > 0 && len(text) >= s.textToConfirm {
		s.confirmed++
	}
	s.textToConfirm -= min(len(text), s.textToConfirm)
	afterPrefix := int(min(int64(len(text)), max(s.offset-cutPrefix, 0)))
	for _, b := range text[len(text)-afterPrefix:] {
		s.text[b]++
		if b < ' ' && b == s.lastText {
			s.inBars++
		}
		s.lastText = b
	}
}

// hasBarePackets reports whether the table's packets have no start byte. Any bytes can then pass for one long,
// damaged packet, so each of them must count against the table.
func (s *scorer) hasBarePackets() bool { return s.table.Frame != nil && s.table.Frame.Start == "" }

func (s *scorer) countCommand(t *wire.Token) {
	if s.hasBarePackets() && s.offset-int64(len(t.Raw)) <= int64(s.table.Frame.MaxData+cutPrefix) {
		s.skipped = 0 // the capture began inside a packet
	}
	s.commands[t.Index]++
	if len(t.Raw) == len(wire.CSI)+1 && string(t.Raw[:len(wire.CSI)]) == wire.CSI {
		s.bare[t.Index]++
	}
	s.lastText = ' '
	switch {
	case len(t.Command.Prefix) > 1:
		s.confirmed++
	case s.weights[t.Index] > 0:
		s.controlCodes, s.textToConfirm = s.controlCodes+1, leastText
	}
	if s.hook.Position != nil {
		if row, col, ok := s.hook.Position(t); ok {
			s.countPosition(row, col)
		}
	}
	if s.hook.Selection != nil {
		if display, printer, ok := s.hook.Selection(t); ok {
			s.printing, s.displaySelected = printer, s.displaySelected || display
		}
	}
	if s.hook.NextTable != nil {
		if table := s.hook.NextTable(t); table != nil {
			s.parser = wire.NewParser(table)
		}
	}
}

func (s *scorer) countPosition(row, col int) {
	s.positions++
	for i, size := range s.sizes {
		if row >= size.rows || col >= size.cols {
			s.offScreen[i]++
		}
	}
}
