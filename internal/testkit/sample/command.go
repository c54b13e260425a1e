package sample

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	attempts    = 200
	longestArgs = 600 // so that one payload does not fill most of a stream
)

var (
	anyByte      = bytesWhere(wire.AnyByte.Has)
	printable    = bytesWhere(func(b byte) bool { return b >= ' ' && b < wire.DEL })
	smallNumbers = []byte{0, 1, 2, 3, 4, 5}
	digits       = []byte("0123456789")
)

// Command returns the bytes of c with valid parameters and a complete payload. A table only says
// where a payload ends, so firmware may still refuse its content. The result is false if random
// attempts found no valid form of a few hundred bytes or less.
func (s *Source) Command(c *wire.Command) ([]byte, bool) {
	generate := s.plain
	switch {
	case c.Type != "":
		generate = s.packet
	case len(c.Numbers) > 0:
		generate = s.sequence
	}
	for range attempts {
		data, ok := generate(c)
		if ok {
			return data, true
		}
	}
	return nil, false
}

func (s *Source) plain(c *wire.Command) ([]byte, bool) {
	args, ok := s.params(c), true
	if c.Payload != nil {
		args, ok = s.payload(c.Payload, args)
	}
	return append([]byte(c.Prefix), args...), ok
}

// packet fails if the data that it drew contains the frame's start or end.
func (s *Source) packet(c *wire.Command) ([]byte, bool) {
	data := s.params(c)
	if c.Payload != nil {
		alphabet := pick(s.rand, [][]byte{printable, printable, smallNumbers, anyByte})
		data = append(data, s.draw(alphabet, s.between(c.Payload.Min, c.Payload.Max))...)
	} else if len(data) > 0 && c.Params[len(data)-1].Optional && s.oneIn(2) {
		data = data[:len(data)-1]
	}
	packet, err := s.table.Frame.Append(nil, c.Type[0], data)
	return packet, err == nil
}

// sequence omits some numbers and pads others with zeros, as hosts do. It fails if
// the result belongs to a row with fixed numbers.
func (s *Source) sequence(c *wire.Command) ([]byte, bool) {
	last := len(c.Numbers) - 1
	count := len(c.Numbers)
	if c.Numbers[last].List {
		count = s.between(count, wire.MaxNumbers)
	}
	numbers := make([]string, count)
	for i := range numbers {
		n := &c.Numbers[min(i, last)]
		if n.Default < n.Min || !s.oneIn(4) {
			numbers[i] = pick(s.rand, []string{"", "", "", "0"}) + strconv.Itoa(s.between(n.Limits()))
		}
	}
	text := strings.Join(numbers, ";")
	if s.oneIn(2) {
		text = strings.TrimRight(text, ";")
	}
	data := []byte(c.Prefix + text + c.Final)
	token, _ := wire.NewParser(s.table).Next(data)
	return data, token != nil && token.Command == c
}

// between returns a number in a range. It favors the ends, and the small numbers
// that select a mode or a place on the screen.
func (s *Source) between(least, greatest int) int {
	const small = 10
	size := greatest - least + 1
	low := least + s.rand.IntN(min(size, small))
	return pick(s.rand, []int{least, greatest, low, low, low, least + s.rand.IntN(size)})
}

// params returns a valid byte for each parameter. It favors the ends of a range, where bugs are
// most likely, and values just above the previous parameter, which keep a span such as "from n to
// m" short.
func (s *Source) params(c *wire.Command) []byte {
	args := make([]byte, len(c.Params))
	for i := range args {
		set := &c.Params[i].Valid
		valid := bytesWhere(set.Has)
		choices := []byte{valid[0], valid[len(valid)-1], pick(s.rand, valid), pick(s.rand, valid)}
		if i > 0 {
			if near := args[i-1] + pick(s.rand, smallNumbers); set.Has(near) {
				choices = append(choices, near)
			}
		}
		args[i] = pick(s.rand, choices)
	}
	return args
}

// payload appends random bytes to args until p is complete. After a random length it looks for a
// byte that ends the payload.
func (s *Source) payload(p *wire.Payload, args []byte) ([]byte, bool) {
	alphabet := pick(s.rand, [][]byte{s.text, s.text, smallNumbers, digits, anyByte})
	enough := len(args) + s.rand.IntN(longestText)
	for {
		more := p.More(args)
		switch {
		case more <= 0:
			return args, true
		case len(args)+more > longestArgs || len(alphabet) == 0:
			return nil, false
		}
		args = append(args, s.draw(alphabet, more)...)
		if len(args) > enough && p.More(args) > 0 {
			s.tryToEnd(p, args)
		}
	}
}

// tryToEnd changes the last byte of args to one that completes p, if there is one.
func (s *Source) tryToEnd(p *wire.Payload, args []byte) {
	last := &args[len(args)-1]
	drawn := *last
	ends := bytesWhere(func(b byte) bool {
		*last = b
		return p.More(args) <= 0
	})
	*last = drawn
	if len(ends) > 0 {
		*last = pick(s.rand, ends)
	}
}

// optionalParam returns the parameter that can be omitted by dropping c's last byte, or nil.
func optionalParam(c *wire.Command) *wire.Param {
	if c == nil || c.Payload != nil || c.Type != "" {
		return nil
	}
	i := slices.IndexFunc(c.Params, func(p wire.Param) bool { return p.Optional })
	if i >= 0 {
		return &c.Params[i]
	}
	return nil
}

func bytesWhere(holds func(byte) bool) []byte {
	found := make([]byte, 0, math.MaxUint8+1)
	for b := range math.MaxUint8 + 1 {
		if holds(byte(b)) {
			found = append(found, byte(b))
		}
	}
	return found
}
