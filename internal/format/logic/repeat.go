package logic

import (
	"math"
	"slices"
)

// dropRepeats leaves out each line that says the same as another at the same time, as the two
// sides of a level converter and the two wires of an RS-485 pair do. Of such a pair, the line
// with normal polarity stays, or else the first.
func (f *finder) dropRepeats(lines []*line) ([]*line, error) {
	if !anyAlike(lines) {
		return lines, nil
	}
	sound, shared, err := f.countShared(lines)
	if err != nil {
		return nil, err
	}
	dropped := make(map[*line]bool)
	for i, a := range lines {
		for j, b := range lines[:i] {
			if dropped[a] || dropped[b] || sound[i] == 0 || shared[i][j] < sound[i] || shared[j][i] < sound[j] {
				continue
			}
			kept, repeat, how := b, a, ""
			if b.best.inverted && !a.best.inverted {
				kept, repeat = a, b
			}
			if a.best.inverted != b.best.inverted {
				how = " with the other polarity"
			}
			dropped[repeat] = true
			f.warnf("channel %s repeats %s%s, and is left out", repeat.name, kept.name, how)
		}
	}
	return slices.DeleteFunc(lines, func(l *line) bool { return dropped[l] }), nil
}

// anyAlike reports whether two lines are worth the pass over the file that compares them.
func anyAlike(lines []*line) bool {
	for i, a := range lines {
		for _, b := range lines[:i] {
			if a.baud == b.baud && shareEdges(a.trace.first.edges, b.trace.first.edges, a.best.bit) {
				return true
			}
		}
	}
	return false
}

// shareEdges reports whether many edges of a have one of b within half a bit.
func shareEdges(a, b []float64, bit float64) bool {
	shared := 0
	for _, at := range a {
		shared += min(1, len(between(b, at-bit/2, at+bit/2)))
	}
	return shared > len(a)/4
}

// countShared decodes the lines. It returns how many characters of each have no framing error,
// and in shared[i][j] how many of those of line i line j has too, or has with an error.
func (f *finder) countShared(lines []*line) (sound []int, shared [][]int, err error) {
	sound = make([]int, len(lines))
	latest := make([]character, len(lines))
	for i := range lines {
		shared = append(shared, make([]int, len(lines)))
		latest[i].start = math.Inf(-1)
	}
	d := newDecoder(f.survey, lines)
	for {
		c, err := d.next()
		if atEnd(err) {
			return sound, shared, nil
		}
		if err != nil {
			return nil, nil, err
		}
		latest[c.line] = c.character
		if !c.framingError {
			sound[c.line]++
		}
		for j, other := range latest {
			together := j != c.line && math.Abs(c.start-other.start) < lines[j].best.bit
			if together && (c.bits == other.bits || c.framingError || other.framingError) {
				shared[c.line][j]++
				shared[j][c.line]++
			}
		}
	}
}
