// Package messages reads and writes a text file of a QTP's stored messages.
package messages

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Length is the number of codes in a slot.
const Length = 20

const erased = "<erased>"

var (
	erasedSlot = bytes.Repeat([]byte{0xFF}, Length)
	numbered   = regexp.MustCompile(`^ *"?(\d+)"? *([,;\t])`)
	escape     = regexp.MustCompile(`^\\x[0-9A-Fa-f]{2}`)
)

// plain reports whether the display shows r as ASCII does.
func plain(r rune) bool { return r >= ' ' && r <= '}' && r != '\\' }

// Format returns the line of slot n.
func Format(n int, codes []byte) string {
	if bytes.Equal(codes, erasedSlot) {
		return fmt.Sprintf("%d,%s\n", n, erased)
	}
	var text strings.Builder
	for _, c := range bytes.TrimRight(codes, " ") {
		if plain(rune(c)) && c != '"' && (c != '<' || !bytes.HasPrefix(codes, []byte(erased))) {
			text.WriteByte(c)
		} else {
			fmt.Fprintf(&text, `\x%02X`, c)
		}
	}
	return fmt.Sprintf("%d,\"%s\"\n", n, &text)
}

// Parse reads the file called name for a panel with count slots. It reports
// every fault, as FILE:LINE: cause.
func Parse(name, text string, count int) (map[int][]byte, error) {
	slots := map[int][]byte{}
	var faults []error
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSuffix(line, "\r")
		if strings.Trim(line, " \t,;") == "" || strings.HasPrefix(line, "#") {
			continue
		}
		n, codes, err := parseLine(line)
		switch {
		case err != nil:
		case n >= count:
			err = fmt.Errorf("this panel has messages 0 to %d, not %d", count-1, n)
		case slots[n] != nil:
			err = fmt.Errorf("message %d is given twice", n)
		default:
			slots[n] = codes
		}
		if err != nil {
			faults = append(faults, fmt.Errorf("%s:%d: %w", name, i+1, err))
		}
	}
	return slots, errors.Join(faults...)
}

func parseLine(line string) (int, []byte, error) {
	m := numbered.FindStringSubmatch(line)
	if m == nil {
		return 0, nil, errors.New(`expected NUMBER,"TEXT"; put # before a header`)
	}
	n, err := strconv.Atoi(m[1])
	if err != nil {
		return 0, nil, fmt.Errorf("the number %s is too large", m[1])
	}
	r := csv.NewReader(strings.NewReader(line))
	r.Comma = rune(m[2][0])
	fields, err := r.Read()
	if err != nil || len(fields) < 2 {
		return 0, nil, errors.New("a quote is out of place")
	}
	if strings.TrimSpace(strings.Join(fields[2:], "")) != "" {
		return 0, nil, errors.New("there is a third column: put quotes around the text")
	}
	codes, err := encode(fields[1])
	return n, codes, err
}

func encode(text string) ([]byte, error) {
	if text = strings.TrimRight(text, " "); text == erased {
		return bytes.Clone(erasedSlot), nil
	}
	var codes []byte
	for text != "" {
		if e := escape.FindString(text); e != "" {
			code, _ := strconv.ParseUint(e[2:], 16, 8) // the pattern has checked it
			codes, text = append(codes, byte(code)), text[len(e):]
			continue
		}
		if !plain(rune(text[0])) {
			return nil, fmt.Errorf(`write %q as the panel's code for it, \xNN`, []rune(text)[0])
		}
		codes, text = append(codes, text[0]), text[1:]
	}
	if len(codes) > Length {
		return nil, fmt.Errorf("the text has %d characters, and %d fit", len(codes), Length)
	}
	return append(codes, bytes.Repeat([]byte(" "), Length-len(codes))...), nil
}
