// Package sample generates random byte streams from a [wire.Table], both valid and corrupted.
// Property tests use it, so that every family is tested without a generator of its own.
package sample

import (
	"math/rand/v2"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	longestText  = 48 // more than a row of any panel
	longestNoise = 16
)

// Source generates the streams of one table. The same seed gives the same streams.
type Source struct {
	table *wire.Table
	rand  *rand.Rand
	text  []byte // the bytes that the table shows
}

// New returns a source that draws from r.
func New(table *wire.Table, r *rand.Rand) *Source {
	return &Source{table: table, rand: r, text: bytesWhere(table.IsText)}
}

// Text returns n characters, or none if the table has no text.
func (s *Source) Text(n int) []byte { return s.draw(s.text, n) }

// Valid returns a stream of the given number of items. Each item is a run of text or a command that
// the table's parser accepts.
func (s *Source) Valid(items int) []byte {
	var stream []byte
	var optional *wire.Param // the optional parameter at the end of the stream, if any
	for range items {
		item, c := s.item()
		if len(item) == 0 {
			continue
		}
		// A parameter can only be omitted if the next byte would not be read as that parameter.
		if optional != nil && !optional.Valid.Has(item[0]) && s.oneIn(2) {
			stream = stream[:len(stream)-1]
		}
		stream, optional = append(stream, item...), optionalParam(c)
	}
	return stream
}

// Hostile is like [Source.Valid], but about half of the items are corrupted: cut short, given a
// wrong byte or parameter, interrupted by a control character, or replaced by noise.
func (s *Source) Hostile(items int) []byte {
	faults := []func([]byte, *wire.Command) []byte{s.cut, s.wrongParam, s.wrongByte, s.noise}
	if s.table.ANSI {
		faults = append(faults, s.embedControl)
	}
	var stream []byte
	for range items {
		item, c := s.item()
		if len(item) > 0 && s.oneIn(2) {
			item = pick(s.rand, faults)(item, c)
		}
		stream = append(stream, item...)
	}
	return stream
}

// Split cuts data into pieces that are not empty, as reads from a line might.
func Split(r *rand.Rand, data []byte) [][]byte {
	longest := pick(r, []int{1, 3, 16})
	var pieces [][]byte
	for len(data) > 0 {
		n := 1 + r.IntN(min(longest, len(data)))
		pieces, data = append(pieces, data[:n:n]), data[n:]
	}
	return pieces
}

// item returns the bytes of a random command and its row, or a run of text and nil.
func (s *Source) item() ([]byte, *wire.Command) {
	if len(s.table.Commands) > 0 && !s.oneIn(3) {
		c := pick(s.rand, s.table.Commands)
		if data, ok := s.Command(c); ok {
			return data, c
		}
	}
	return s.Text(1 + s.rand.IntN(longestText)), nil
}

func (s *Source) cut(item []byte, _ *wire.Command) []byte { return item[:s.rand.IntN(len(item))] }

func (s *Source) wrongParam(item []byte, c *wire.Command) []byte {
	if c == nil || len(c.Params) == 0 {
		return s.wrongByte(item, c)
	}
	i := s.rand.IntN(len(c.Params))
	valid := &c.Params[i].Valid
	wrong := s.draw(bytesWhere(func(b byte) bool { return !valid.Has(b) }), 1)
	if c.Type == "" {
		copy(item[len(c.Prefix)+i:], wrong)
		return item
	}
	// The packet is framed again, so that its checksum does not hide the wrong parameter.
	token, _ := wire.NewParser(s.table).Next(item)
	copy(token.Args[i:], wrong)
	packet, _ := s.table.Frame.Append(nil, c.Type[0], token.Args) // empty if the frame cannot hold the byte
	return packet
}

func (s *Source) embedControl(item []byte, _ *wire.Command) []byte {
	controls := []byte{wire.NUL, wire.BS, wire.LF, wire.CR, wire.CAN, wire.SUB, wire.ESC, wire.DEL}
	return slices.Insert(item, s.rand.IntN(len(item)), pick(s.rand, controls))
}

func (s *Source) wrongByte(item []byte, _ *wire.Command) []byte {
	item[s.rand.IntN(len(item))] = pick(s.rand, anyByte)
	return item
}

func (s *Source) noise([]byte, *wire.Command) []byte {
	return s.draw(anyByte, 1+s.rand.IntN(longestNoise))
}

// draw returns n random bytes of the alphabet.
func (s *Source) draw(alphabet []byte, n int) []byte {
	if len(alphabet) == 0 {
		return nil
	}
	data := make([]byte, n)
	for i := range data {
		data[i] = pick(s.rand, alphabet)
	}
	return data
}

func (s *Source) oneIn(n int) bool { return s.rand.IntN(n) == 0 }

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }
