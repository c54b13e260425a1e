package samples

import (
	"bytes"
	"errors"
	"io"
	"strconv"
)

// maxSeconds is the length of the longest capture, which is that of the longest recording.
const maxSeconds = 100 * 365 * 24 * 60 * 60

// ErrCutShort comes in place of io.EOF if the file stops in the middle of a value change.
var ErrCutShort = errors.New("the file stops in the middle of a line, so it may have been cut short")

// vcdReader reads the value changes.
type vcdReader struct {
	*words
	ticksPerSecond float64
	wanted         map[string][]*wantedBit // by the variable's code
	err            error

	timed       bool
	first, tick uint64 // the file's first time and its latest
	value       []byte
	changes     []Change // those of the latest value
	returned    int
}

// wantedBit is the state of one channel.
type wantedBit struct {
	bit         int
	channel     int32
	known, high bool
}

func (v *vcd) Read(channels []int) Reader {
	r := &vcdReader{words: newWords(v.data), ticksPerSecond: v.ticksPerSecond, wanted: make(map[string][]*wantedBit)}
	for i, channel := range channels {
		wire := v.wires[channel]
		r.wanted[wire.code] = append(r.wanted[wire.code], &wantedBit{bit: wire.bit, channel: int32(i)})
	}
	r.err = r.readHeader(func(string, []string) error { return nil })
	return r
}

func (r *vcdReader) Next() (Change, error) {
	for r.returned == len(r.changes) {
		if r.err != nil {
			return Change{At: r.now()}, r.err
		}
		r.changes, r.returned = r.changes[:0], 0
		r.err = r.readWord()
		if r.err != nil && !errors.Is(r.err, io.EOF) && !r.Scan() && r.Err() == nil {
			r.err = ErrCutShort
		}
	}
	r.returned++
	return r.changes[r.returned-1], nil
}

func (r *vcdReader) now() float64 { return float64(r.tick-r.first) / r.ticksPerSecond }

func (r *vcdReader) readWord() error {
	if !r.Scan() {
		if r.Err() != nil {
			return r.ended("its end")
		}
		return io.EOF
	}
	word := r.Bytes()
	switch word[0] {
	case '#':
		return r.setTime(word)
	case '$':
		// The commands such as $dumpvars only put brackets around ordinary changes.
		if r.atEnd() || bytes.HasPrefix(bytes.ToLower(word), []byte("$dump")) {
			return nil
		}
		return r.skipCommand()
	case 'b', 'B', 'r', 'R', 's', 'S':
		isVector := word[0] == 'b' || word[0] == 'B'
		r.value = append(r.value[:0], word[1:]...)
		if !r.Scan() {
			return r.ended("the code of a variable")
		}
		if !isVector {
			return nil
		}
		return r.setValue(r.value, r.Bytes())
	}
	if len(word) < 2 || levels[word[0]] == invalid {
		return r.errorf("%.20q is neither a time nor a value change", word)
	}
	return r.setValue(word[:1], word[1:])
}

func (r *vcdReader) setTime(word []byte) error {
	tick, err := strconv.ParseUint(string(word[1:]), 10, 64)
	if err != nil {
		return r.errorf("%.30q is no time", word)
	}
	if !r.timed {
		r.timed, r.first = true, tick
	}
	if tick < r.tick {
		return r.errorf("the time runs backward, from #%d to #%d", r.tick, tick)
	}
	if float64(tick-r.first)/r.ticksPerSecond > maxSeconds {
		return r.errorf("the time #%d is past the limit of 100 years", tick)
	}
	r.tick = tick
	return nil
}

type level byte

const (
	invalid level = iota
	unknown
	low
	high
)

// levels gives the meaning of Verilog's four values and VHDL's nine. A wire that nothing
// drives (z) is taken to be pulled up.
var levels = [256]level{
	'0': low, 'l': low, 'L': low,
	'1': high, 'h': high, 'H': high, 'z': high, 'Z': high,
	'x': unknown, 'X': unknown, 'u': unknown, 'U': unknown, 'w': unknown, 'W': unknown, '-': unknown,
}

// setValue notes the changes that a variable's new value makes. An unknown bit keeps its level.
func (r *vcdReader) setValue(value, code []byte) error {
	if len(value) == 0 {
		return r.errorf("a vector has no value")
	}
	for _, w := range r.wanted[string(code)] {
		// A short value is filled on the left with 0, or with its first digit if that is x or z.
		digit := value[max(0, len(value)-1-w.bit)]
		if w.bit >= len(value) && digit == '1' {
			digit = '0'
		}
		level := levels[digit]
		if level == invalid {
			return r.errorf("%.20q is no binary value", value)
		}
		if level != unknown && (!w.known || w.high != (level == high)) {
			w.known, w.high = true, level == high
			r.changes = append(r.changes, Change{At: r.now(), Channel: w.channel, High: w.high})
		}
	}
	return nil
}
