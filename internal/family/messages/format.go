// Package messages reads and writes a QTP's stored messages as a text file, and copies them to and
// from a real panel through its driver. It is the work behind the messages command, and the
// emulation reads the texts of a config file with it.
//
// The file is CSV, but users edit it in spreadsheets and by hand, so the reader accepts many
// layouts. Where a line could be either a heading or a message, it returns an error or adds a note.
package messages

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// Erased is the text of a slot that has never been written.
const Erased = "<erased>"

const (
	byteOrderMark = "\ufeff"
	// A spreadsheet treats a cell that begins with one of formulaSigns as a formula, so they are
	// escaped there.
	formulaSigns = "=+-@"
)

var erasedSlot = bytes.Repeat([]byte{qtpcmd.Erased}, qtpcmd.MessageLength)

// Format returns the file for the slots, numbered from 0. It is CSV, and parses back to exactly
// these codes with the same ROM.
func Format(slots [][]byte, rom *lcd.Charset) string {
	lines := []string{"number,text\n"}
	for n, codes := range slots {
		lines = append(lines, fmt.Sprintf("%d,%s\n", n, formatText(codes, rom)))
	}
	text := strings.Join(lines, "")
	if len([]rune(text)) < len(text) {
		return byteOrderMark + text // without it, a spreadsheet reads UTF-8 as a code page
	}
	return text
}

// formatText returns one message as a CSV field.
func formatText(codes []byte, rom *lcd.Charset) string {
	text := Text(codes, rom)
	if text == Erased {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

// Text returns the text that [Encode] turns into these codes. A code that would not read back as
// itself is written as \xNN.
func Text(codes []byte, rom *lcd.Charset) string {
	if bytes.Equal(codes, erasedSlot) {
		return Erased
	}
	var text strings.Builder
	for i, code := range bytes.TrimRight(codes, " ") {
		r := rom[code]
		readsBack, _ := rom.Code(r)
		misleadingStart := i == 0 && (strings.ContainsRune(formulaSigns, r) || isErased(string(codes)))
		if readsBack != code || r == '\\' || misleadingStart {
			fmt.Fprintf(&text, `\x%02X`, code)
		} else {
			text.WriteRune(r)
		}
	}
	return text.String()
}

func isErased(text string) bool { return strings.EqualFold(strings.TrimSpace(text), Erased) }
