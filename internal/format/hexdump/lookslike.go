package hexdump

import (
	"bytes"
	"errors"
	"io"
	"unicode"

	"github.com/faceplate-hmi/faceplate/internal/text/textfile"
)

const (
	sampleSize = 4 << 10
	// After enoughBytes valid bytes an error is ignored, because the sample may end in mid-line.
	enoughBytes = 64
	// commandStarts are ESC, US and the prefix of Matrix Orbital style commands.
	commandStarts = "\x1B\x1F\xFE"
)

// LooksLike reports whether the start of a raw input looks like a hex dump. Valid hex is not
// enough, because the prices, dates and counters on a display are often valid hex too.
func LooksLike(start []byte) bool {
	text, _ := io.ReadAll(io.LimitReader(textfile.NewReader(bytes.NewReader(start)), sampleSize))
	text = bytes.TrimSuffix(text, []byte("\uFFFD")) // half a UTF-16 character
	if bytes.ContainsFunc(text, func(c rune) bool { return c < ' ' && !unicode.IsSpace(c) }) {
		return false
	}
	if run := len(text) - len(bytes.TrimRight(text, "0123456789abcdefABCDEF")); run > 2*enoughBytes {
		text = text[:len(text)-run%2] // the sample may end within a byte
	}
	r := newReader(bytes.NewReader(text), "")
	data, err := io.ReadAll(io.LimitReader(r, sampleSize))
	d := &r.dump
	hasToolText := d.sawText && d.digits >= toolOffset
	hasWideRows := d.rows > 1 && len(data) >= usualRow && len(data) > d.rows*2
	switch {
	case errors.Is(err, errWords):
		return r.row.atZero() && (r.row.colon || len(r.row.offset) == octalOffset)
	case err != nil && len(data) < enoughBytes:
		return false
	case d.rows > 0 && d.digits >= shortestOffset && (hasToolText || hasWideRows):
		return true
	case d.rows > 1 && d.digits >= toolOffset && d.fromZero && len(d.last) == 0:
		return true
	}
	return r.list.marked > 1 || hasHexLetters(data)
}

// hasHexLetters reports whether data, written in hex, has the mix of letters and digits that is
// typical of real bytes, and not of a word, a part number or a measurement.
func hasHexLetters(data []byte) bool {
	const fewest = 4
	var lettered, numbered, ascii int
	for _, b := range data {
		high, low := b>>4, b&0x0F
		if max(high, low) > 9 {
			lettered++
		}
		if min(high, low) <= 9 {
			numbered++
		}
		if b <= unicode.MaxASCII {
			ascii++
		}
	}
	n := len(data)
	switch {
	case n < 2 || numbered*2 < n:
		return false
	case n >= usualRow:
		return lettered*usualRow >= n
	case bytes.IndexByte([]byte(commandStarts), data[0]) >= 0:
		return true
	default:
		return n >= fewest && lettered*4 > n && ascii*4 >= n*3
	}
}
