package logs

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// rowSize is how many bytes most tools show in a row.
const rowSize = 16

// hexRow appends up to most bytes from a row such as "1b 45  .E", and returns the text after them.
// The text column may look like hex, so the bytes end at the first gap, other than the two spaces
// that some tools put after the eighth.
func hexRow(data []byte, row string, most int) (_ []byte, rest string) {
	row = strings.TrimLeft(row, " \t")
	for n := range most {
		next := row
		if n > 0 {
			next = strings.TrimPrefix(next, " ")
		}
		if n == rowSize/2 {
			next = strings.TrimPrefix(next, " ")
		}
		if len(next) < 2 || len(next) > 2 && next[2] != ' ' && next[2] != '\t' {
			break
		}
		b, err := strconv.ParseUint(next[:2], 16, 8)
		if err != nil {
			break
		}
		data, row = append(data, byte(b)), next[2:]
	}
	return data, row
}

// wholeRow is hexRow for a log that does not state its lengths. It fails if the bytes stop at a
// damaged one, and not at the gap before the text.
func wholeRow(data []byte, row string, most int) ([]byte, error) {
	data, rest := hexRow(data[:0], row, most)
	atGap := len(data) == most || isBlank(rest) || strings.HasPrefix(rest, "  ") || rest[0] == '\t'
	if len(data) == rowSize/2 && len(strings.TrimSpace(rest)) > rowSize && len(data) < most {
		atGap = false // this is the gap between two halves
	}
	if len(data) == 0 && isBlank(rest) {
		return nil, errors.New("this line has no bytes in hex: correct or remove it")
	}
	if len(data) == 0 || !atGap {
		return nil, fmt.Errorf("%.20q is not a byte in hex: correct or remove it", strings.TrimSpace(rest))
	}
	return data, nil
}

// offsets checks that each row of a dump starts where the one before it ended.
type offsets struct {
	next    uint64
	started bool
}

func (o *offsets) check(digits string, base, size int) error {
	offset, err := strconv.ParseUint(digits, base, 63)
	switch {
	case err != nil:
		return fmt.Errorf("%.20q is not an offset", digits)
	case o.started && offset != o.next:
		return fmt.Errorf("the offset is %s, but the bytes above end at %0*s: restore what is missing or doubled",
			digits, len(digits), strconv.FormatUint(o.next, base))
	}
	o.next, o.started = offset+uint64(size), true
	return nil
}
