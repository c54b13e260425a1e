// Package messages reads and writes a QTP's stored messages as a text file, and
// copies them to and from a panel.
package messages

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
)

const (
	erased        = "<erased>"
	byteOrderMark = "\ufeff"
	// A spreadsheet would run a text that begins with one of formulaSigns.
	formulaSigns = "=+-@"
)

var erasedSlot = bytes.Repeat([]byte{qtpcmd.Erased}, qtpcmd.MessageLength)

// Format returns the file for the slots from 0 on. It is CSV, and reads back to
// exactly these codes under the same ROM.
func Format(slots [][]byte, rom *lcd.Charset) string {
	lines := []string{"number,text\n"}
	for n, codes := range slots {
		lines = append(lines, fmt.Sprintf("%d,%s\n", n, spell(codes, rom)))
	}
	text := strings.Join(lines, "")
	if len([]rune(text)) < len(text) {
		return byteOrderMark + text // or a spreadsheet takes it for a code page
	}
	return text
}

func spell(codes []byte, rom *lcd.Charset) string {
	if bytes.Equal(codes, erasedSlot) {
		return erased
	}
	var text strings.Builder
	for i, code := range bytes.TrimRight(codes, " ") {
		r := rom[code]
		readsBack, _ := rom.Code(r)
		switch {
		case readsBack != code, r == '\\', i == 0 && (strings.ContainsRune(formulaSigns, r) || isErased(string(codes))):
			fmt.Fprintf(&text, `\x%02X`, code)
		case r == '"':
			text.WriteString(`""`)
		default:
			text.WriteRune(r)
		}
	}
	return `"` + text.String() + `"`
}

func isErased(text string) bool { return strings.EqualFold(strings.TrimSpace(text), erased) }
