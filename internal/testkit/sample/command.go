package sample

import (
	"math"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	attempts    = 200
	longestArgs = 600 // so that one payload does not swallow a stream
)

var (
	anyByte      = bytesWhere(wire.AnyByte.Has)
	smallNumbers = []byte{0, 1, 2, 3, 4, 5}
	digits       = []byte("0123456789")
)

// Command returns c with valid parameters and a whole payload. A table tells only
// where a payload ends, so firmware may still refuse what it holds. The result is
// false if no payload of a few hundred bytes was found.
func (s *Source) Command(c *wire.Command) ([]byte, bool) {
	for range attempts {
		args, ok := s.params(c), true
		if c.Payload != nil {
			args, ok = s.payload(c.Payload, args)
		}
		if ok {
			return append([]byte(c.Prefix), args...), true
		}
	}
	return nil, false
}

// params favours the ends of a range, where faults are, and values just above the
// last, which keep a span such as "from n to m" short.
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

// payload feeds p until it wants no more. Past a random length it looks for a
// byte that ends it.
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
	if *last = drawn; len(ends) > 0 {
		*last = pick(s.rand, ends)
	}
}

func optionalParam(c *wire.Command) *wire.Param {
	if c == nil || c.Payload != nil {
		return nil
	}
	if i := slices.IndexFunc(c.Params, func(p wire.Param) bool { return p.Optional }); i >= 0 {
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
