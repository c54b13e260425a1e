package hexdump

import (
	"math"
	"strconv"
)

// repeatLimit is the most bytes that all * lines of an input may stand for.
const repeatLimit = 256 << 20

// bases are those in which offsets are printed, the likeliest first.
var bases = [...]int64{16, 8, 10}

// dump checks that each row starts where the last one ended, and expands *.
type dump struct {
	rows     int
	colon    bool
	digits   int               // of the first offset
	next     [len(bases)]int64 // the offset due in each base, or -1 if it is ruled out
	last     []byte            // the bytes of the last row; none after the final offset
	fromZero bool
	sawText  bool

	starLine, starColumn int // of a * that waits for its offset
	pattern              []byte
	owed, repeated       int64
}

// add takes the next row. Its bytes come after the repeats that are then owed.
func (d *dump) add(r *row) *fault {
	// A second dump may follow the final offset of the first.
	if d.rows == 0 || len(d.last) == 0 && d.starLine == 0 && r.atZero() {
		d.colon, d.digits, d.fromZero = r.colon, len(r.offset), r.atZero()
		for i, base := range bases {
			d.next[i] = value(r.offset, base)
		}
	}
	if r.colon != d.colon && len(r.data) > 0 || !d.colon && len(r.offset) < d.digits {
		return faultf(r.start, "this line does not start with an offset like those above: remove it, or put # before it")
	}
	due, skipped, unsure := d.next, int64(-1), false
	for i, base := range bases {
		offset := value(r.offset, base)
		if gap := offset - due[i]; due[i] < 0 || offset < 0 || !d.allows(gap) {
			d.next[i] = -1
		} else if skipped < 0 || gap == skipped {
			d.next[i], skipped = offset+int64(len(r.data)), gap
		} else {
			// Only at this width are offsets as often octal or decimal as hex.
			d.next[i], unsure = -1, len(r.offset) == octalOffset && r.offset[0] == '0' && !r.colon
		}
	}
	switch {
	case skipped < 0:
		return d.misplaced(r, due)
	case unsure:
		return faultf(r.start, "the offset %s may be hex, octal or decimal, so the number of repeats is unknown: dump again with od -v", r.offset)
	case skipped > repeatLimit-d.repeated:
		return faultf(r.start, "the * lines stand for more than the limit of %d MB: check this offset, or dump again without * (-v)", repeatLimit>>20)
	}
	d.owed, d.repeated, d.starLine = skipped, d.repeated+skipped, 0
	d.pattern, d.last = d.last, d.pattern
	d.last = append(d.last[:0], r.data...)
	d.rows, d.sawText = d.rows+1, d.sawText || r.hasText
	return nil
}

// allows reports whether a row may start gap bytes after the end of the last.
func (d *dump) allows(gap int64) bool {
	if d.starLine == 0 || len(d.last) == 0 {
		return gap == 0
	}
	return gap >= 0 && gap%int64(len(d.last)) == 0
}

func (d *dump) misplaced(r *row, due [len(bases)]int64) *fault {
	for i, offset := range due {
		if offset < 0 {
			continue
		}
		want := strconv.FormatInt(offset, int(bases[i]))
		if d.starLine > 0 {
			return faultf(r.start, "the offset %s is not a whole number of repeated rows after %0*s: correct it, or dump again", r.offset, len(r.offset), want)
		}
		return faultf(r.start, "the offset is %s, but the bytes above end at %0*s: restore what is missing or doubled, or read each part alone", r.offset, len(r.offset), want)
	}
	return faultf(r.start, "%s is too large for an offset", r.offset)
}

// repeat fills p with repeats that are owed, and returns how many bytes.
func (d *dump) repeat(p []byte) (n int) {
	size := int64(len(d.pattern))
	for n < len(p) && d.owed > 0 {
		copied := copy(p[n:], d.pattern[(size-d.owed%size)%size:])
		n, d.owed = n+copied, d.owed-int64(copied)
	}
	return n
}

// value returns the number that digits are in a base, or -1.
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
