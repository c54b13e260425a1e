package hexdump

import (
	"math"
	"strconv"
)

// repeatLimit is the most bytes that all * lines of one input may expand to.
const repeatLimit = 256 << 20

// bases are the number bases in which tools print offsets, the most likely first.
var bases = [...]int64{16, 8, 10}

// dump is the state of a dump with offsets. It checks that each row starts where the previous one
// ended, and expands the * lines that stand for repeated rows.
type dump struct {
	rows     int               // how many have been read
	colon    bool              // the first offset has a colon after it
	digits   int               // of the first offset
	next     [len(bases)]int64 // the next row's offset in each base, or -1 if it is ruled out
	last     []byte            // the bytes of the last row; none after the final offset
	fromZero bool              // the first offset is 0
	sawText  bool              // a row had a text column

	starLine, starColumn int    // of a * whose following offset has not been read
	pattern              []byte // the row that a * repeats
	pending              int64  // repeated bytes that have yet to be returned
	repeated             int64  // all repeated bytes so far
}

// add checks the next row's offset. If a * came before the row, it sets pending to the number of
// repeated bytes, which the caller must return before the row's own.
func (d *dump) add(r *row) *syntaxError {
	// A second dump may follow the final offset of the first.
	if d.rows == 0 || len(d.last) == 0 && d.starLine == 0 && r.atZero() {
		d.colon, d.digits, d.fromZero = r.colon, len(r.offset), r.atZero()
		for i, base := range bases {
			d.next[i] = value(r.offset, base)
		}
	}
	if r.colon != d.colon && len(r.data) > 0 || !d.colon && len(r.offset) < d.digits {
		return errorAt(r.start, "this line does not start with an offset like those above: "+
			"remove it, or put # before it")
	}
	expected, skipped, unsure := d.next, int64(-1), false
	for i, base := range bases {
		offset := value(r.offset, base)
		gap := offset - expected[i]
		switch {
		case expected[i] < 0 || offset < 0 || !d.allowsGap(gap):
			d.next[i] = -1
		case skipped < 0 || gap == skipped:
			d.next[i], skipped = offset+int64(len(r.data)), gap
		default:
			// Two bases fit, but disagree on the repeats. Hex wins, except at the width that od uses too.
			d.next[i], unsure = -1, len(r.offset) == octalOffset && r.offset[0] == '0' && !r.colon
		}
	}
	switch {
	case skipped < 0:
		return d.wrongOffset(r, expected)
	case unsure:
		return errorAt(r.start, "the offset %s may be hex, octal or decimal, so the number of repeats is unknown: "+
			"dump again with od -v", r.offset)
	case skipped > repeatLimit-d.repeated:
		return errorAt(r.start, "the * lines stand for more than the limit of %d MB: "+
			"check this offset, or dump again without * (-v)", repeatLimit>>20)
	}
	d.pending, d.repeated, d.starLine = skipped, d.repeated+skipped, 0
	d.pattern, d.last = d.last, d.pattern
	d.last = append(d.last[:0], r.data...)
	d.rows, d.sawText = d.rows+1, d.sawText || r.hasText
	return nil
}

// allowsGap reports whether a row may start gap bytes after the end of the last.
func (d *dump) allowsGap(gap int64) bool {
	if d.starLine == 0 || len(d.last) == 0 {
		return gap == 0
	}
	return gap >= 0 && gap%int64(len(d.last)) == 0
}

// wrongOffset returns the error for a row whose offset fits in no base.
func (d *dump) wrongOffset(r *row, expected [len(bases)]int64) *syntaxError {
	for i, offset := range expected {
		if offset < 0 {
			continue
		}
		want := strconv.FormatInt(offset, int(bases[i]))
		if d.starLine > 0 {
			return errorAt(r.start, "the offset %s is not a whole number of repeated rows after %0*s: "+
				"correct it, or dump again", r.offset, len(r.offset), want)
		}
		return errorAt(r.start, "the offset is %s, but the bytes above end at %0*s: "+
			"restore what is missing or doubled, or read each part alone", r.offset, len(r.offset), want)
	}
	return errorAt(r.start, "%s is too large for an offset", r.offset)
}

// repeat fills p with pending repeated bytes, and returns how many it wrote.
func (d *dump) repeat(p []byte) (n int) {
	size := int64(len(d.pattern))
	for n < len(p) && d.pending > 0 {
		copied := copy(p[n:], d.pattern[(size-d.pending%size)%size:])
		n, d.pending = n+copied, d.pending-int64(copied)
	}
	return n
}

// value parses digits in a base. It returns -1 if they are not valid or too large.
func value(digits []byte, base int64) (n int64) {
	const largest = math.MaxInt64 >> 5 // leaves room for a digit and a row
	for _, c := range digits {
		digit := int64(digitValue[c])
		if digit >= base || n > largest {
			return -1
		}
		n = n*base + digit
	}
	return n
}
