package logic

import (
	"cmp"
	"io"
	"math"
	"slices"

	"github.com/faceplate-hmi/faceplate/internal/format/logic/samples"
)

// received is a character of one of a decoder's lines.
type received struct {
	character
	line int
}

// decoder runs a receiver for each line over the whole capture, and merges their characters.
type decoder struct {
	changes   samples.Reader
	inputs    []input
	byChannel []*input // nil for a channel of the survey that is not decoded
	err       error

	ready    []received
	returned int
}

// input is the state of one line.
type input struct {
	receiver
	// beginsWithin says that a character may have begun before the capture.
	beginsWithin bool
	// ignore counts the changes still to pass over: the first level, and that character's edges.
	ignore int
	latest float64
	// assumed says that the end of the last character is not in the capture.
	assumed bool
}

func newDecoder(s *survey, lines []*line) *decoder {
	d := &decoder{changes: s.reread(), inputs: make([]input, len(lines)), byChannel: make([]*input, len(s.channels))}
	for i, l := range lines {
		first := l.trace.first
		skip, within := first.firstEdge(l.framing())
		emit := func(c *character) { d.ready = append(d.ready, received{*c, i}) }
		r := newReceiver(l.framing(), first.highAfter(skip), emit)
		d.inputs[i] = input{receiver: r, beginsWithin: within, ignore: 1 + skip}
		d.byChannel[l.channel] = &d.inputs[i]
	}
	return d
}

// next returns the next character to be complete, or io.EOF.
func (d *decoder) next() (received, error) {
	if d.returned == len(d.ready) {
		d.ready, d.returned = d.ready[:0], 0
		for len(d.ready) == 0 && d.err == nil {
			d.step()
		}
		if len(d.ready) == 0 {
			return received{}, d.err
		}
		slices.SortStableFunc(d.ready, func(a, b received) int { return cmp.Compare(a.start, b.start) })
	}
	d.returned++
	return d.ready[d.returned-1], nil
}

// step takes one change.
func (d *decoder) step() {
	change, err := d.changes.Next()
	if err != nil {
		d.err = err
		if atEnd(err) {
			d.err = io.EOF
			d.finish(change.At)
		}
		return
	}
	in := d.byChannel[change.Channel]
	if in == nil {
		return
	}
	if in.ignore > 0 {
		in.ignore--
		return
	}
	for i := range d.inputs {
		d.inputs[i].advance(change.At)
	}
	in.edge(change.At)
	in.latest = change.At
}

func (d *decoder) finish(end float64) {
	for i := range d.inputs {
		in := &d.inputs[i]
		in.finish(end)
		// A VCD file often ends with its last change, although the level lasted.
		if in.busy && in.mark && in.latest == end {
			in.assumed = true
			in.finish(math.Inf(1))
		}
	}
}
