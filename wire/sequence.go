package wire

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// CSI is the control sequence introducer. A control sequence is CSI, an optional
// private marker such as "?", decimal numbers with semicolons between them, any
// intermediate bytes (20h to 2Fh), and one final byte (40h to 7Eh).
const CSI = "\x1b["

// The limits of a control sequence. A sequence that exceeds one is read up to its
// final byte and comes out as [OutOfRange].
const (
	MaxNumber  = 99999 // the largest number: five digits, after any leading zeros
	MaxNumbers = 16    // how many numbers one sequence may have
)

const numberSeparator = ';'

// Number is a decimal parameter of a control sequence. Its limits and its default
// are given as they are written on the line, before Bias is subtracted.
type Number struct {
	Name     string
	Min, Max int // a Max of 0 means MaxNumber
	Default  int // replaces a number that is omitted or 0
	Bias     int // the number that stands for the value 0, such as 1 for a row
	// List, on the last number, lets it repeat. See [Token.Ints].
	List bool
	// ColonIsTen reads ":" as a digit that is worth ten, for hosts that write
	// 20 as "1:" by adding to '0'.
	ColonIsTen bool
}

// Limits returns the least and the greatest number that is valid on the line.
func (n *Number) Limits() (least, greatest int) {
	least = n.Min
	if n.Default > 0 {
		least = max(least, 1) // 0 selects the default
	}
	return least, cmp.Or(n.Max, MaxNumber)
}

// number returns the declaration of the command's i'th number, or nil if it takes fewer.
func (c *Command) number(i int) *Number {
	last := len(c.Numbers) - 1
	if last < 0 || i >= MaxNumbers || i > last && !c.Numbers[last].List {
		return nil
	}
	return &c.Numbers[min(i, last)]
}

// appendSequence is [Command.Append] for a control sequence.
func (c *Command) appendSequence(dst, payload []byte, values []int) ([]byte, error) {
	if len(payload) > 0 {
		return dst, fmt.Errorf("%s takes no payload", c.Name)
	}
	out := append(dst, c.Prefix...) //nolint:gocritic // dst is returned unchanged on an error
	for i, v := range values {
		n := c.number(i)
		if n == nil {
			return dst, fmt.Errorf("%s takes at most %d parameters, not %d", c.Name, i, len(values))
		}
		least, greatest := n.Limits()
		if v < least-n.Bias || v > greatest-n.Bias {
			return dst, fmt.Errorf("%s: %s %d is out of range", c.Name, n.Name, v)
		}
		if i > 0 {
			out = append(out, numberSeparator)
		}
		out = strconv.AppendInt(out, int64(v+n.Bias), 10)
	}
	for _, omitted := range c.Numbers[min(len(values), len(c.Numbers)):] {
		if omitted.Default < omitted.Min {
			return dst, fmt.Errorf("%s: %s has no default", c.Name, omitted.Name)
		}
	}
	return append(out, c.Final...), nil
}

// readNumbers appends the values in text to dst, with the defaults of those that
// are omitted. If text is not valid for the command, cause says why.
func (c *Command) readNumbers(dst []int, text []byte) (values []int, cause string) {
	for i, at := 0, 0; at <= len(text) || i < len(c.Numbers); i++ {
		n := c.number(i)
		if n == nil {
			return dst, fmt.Sprintf("has more than %d parameters", i)
		}
		v, from := 0, at
		for ; at < len(text) && n.isDigit(text[at]) && v <= MaxNumber; at++ {
			v = v*10 + int(text[at]-'0')
		}
		if v > MaxNumber || at < len(text) && text[at] != numberSeparator {
			digits, _, _ := bytes.Cut(text[from:], []byte{numberSeparator})
			return dst, fmt.Sprintf("%s is %.20q, which is no number from 0 to %d", n.Name, digits, MaxNumber)
		}
		at++ // past the separator
		v = cmp.Or(v, n.Default)
		least, greatest := n.Limits()
		if v < least || v > greatest {
			return dst, fmt.Sprintf("%s is %d, outside %d-%d", n.Name, v, least, greatest)
		}
		dst = append(dst, v-n.Bias)
	}
	return dst, ""
}

func (n *Number) isDigit(b byte) bool { return b >= '0' && b <= '9' || b == ':' && n.ColonIsTen }

// The classes of byte in a sequence.
func isControl(b byte) bool       { return b < ' ' || b == DEL }
func isIntermediate(b byte) bool  { return b >= ' ' && b < '0' }
func isParameter(b byte) bool     { return b >= '0' && b < '@' }
func isPrivateMarker(b byte) bool { return b >= '<' && b <= '?' }
func isFinal(b byte) bool         { return b >= '@' && b < DEL }

// splitSequence returns the parts of a control sequence after its CSI: the private marker
// or 0, the numbers as text, and the intermediate bytes with the final byte.
func splitSequence(raw []byte) (marker byte, numbers, final []byte) {
	rest := raw[len(CSI):]
	if len(rest) > 0 && isPrivateMarker(rest[0]) {
		marker, rest = rest[0], rest[1:]
	}
	n := 0
	for n < len(rest) && isParameter(rest[n]) {
		n++
	}
	return marker, rest[:n], rest[n:]
}

// sameNumbers reports whether two lists have the same values, so that "0" matches
// both "00" and an omitted number.
func sameNumbers(a, b []byte) bool {
	for moreA, moreB := true, true; moreA && moreB; {
		var digitsA, digitsB []byte
		digitsA, a, moreA = bytes.Cut(a, []byte{numberSeparator})
		digitsB, b, moreB = bytes.Cut(b, []byte{numberSeparator})
		if moreA != moreB || !bytes.Equal(bytes.TrimLeft(digitsA, "0"), bytes.TrimLeft(digitsB, "0")) {
			return false
		}
	}
	return true
}

// sequenceRow is a row of a table that begins with CSI.
type sequenceRow struct {
	marker         byte
	numbers, final []byte
	index          int  // in Table.Commands
	fixed          bool // the row spells its numbers out, as in CSI "2J"
}

func (r *sequenceRow) matches(marker byte, numbers, final []byte) bool {
	return r.marker == marker && slices.Equal(r.final, final) && (!r.fixed || sameNumbers(r.numbers, numbers))
}

func (t *Table) addSequence(index int, c *Command) {
	if !strings.HasPrefix(c.Prefix, CSI) || len(c.Params) > 0 || c.Payload != nil {
		t.refuse(c, "must begin with CSI, and have Numbers instead of Params or a Payload")
	}
	row := sequenceRow{index: index, fixed: c.Final == ""}
	row.marker, row.numbers, row.final = splitSequence([]byte(c.Prefix + c.Final))
	last := len(row.final) - 1
	if last < 0 || !isFinal(row.final[last]) || !allIntermediates(row.final[:last]) {
		t.refuse(c, "does not end with a final byte")
	}
	if row.fixed != (len(c.Numbers) == 0) || !row.fixed && (len(row.numbers) > 0 || string(row.final) != c.Final) {
		t.refuse(c, "must have either Numbers and Final, or the whole sequence as its Prefix")
	}
	rows := t.sequences[row.final[last]]
	for _, other := range rows {
		if other.fixed == row.fixed && other.matches(row.marker, row.numbers, row.final) {
			t.refuse(c, "clashes with another control sequence")
		}
	}
	at := len(rows)
	if row.fixed {
		at = 0 // so that it is tried before a row that takes any number
	}
	t.sequences[row.final[last]] = slices.Insert(rows, at, row)
}

func allIntermediates(p []byte) bool {
	return !slices.ContainsFunc(p, func(b byte) bool { return !isIntermediate(b) })
}
