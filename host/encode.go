package host

import (
	"fmt"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/faceplate-hmi/faceplate/internal/text/translit"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

func bit(on bool) int {
	if on {
		return 1
	}
	return 0
}

// toUnits rounds d to a multiple of unit, and checks the range. A positive d gives at least 1.
func toUnits(what string, d, unit time.Duration, least, most int) (int, error) {
	n := max(int(d.Round(unit)/unit), bit(d > 0))
	if d < 0 || n < least || n > most {
		return 0, fmt.Errorf("%s must be from %v to %v, not %v",
			what, time.Duration(least)*unit, time.Duration(most)*unit, d)
	}
	return n, nil
}

// hasIn reports whether set has a code for r that can be sent as text.
func (d *driver) hasIn(set *lcd.Charset, r rune) bool {
	code, ok := set.Code(r)
	return ok && d.isSendable(code)
}

// codeOf returns the code for a cell. The panel must have that character or glyph.
func (d *driver) codeOf(c cell) byte {
	if slot, ok := c.glyphSlot(); ok {
		return d.drive.Glyphs[slot]
	}
	code, _ := d.drive.Charset.Code(rune(c))
	return code
}

// encode converts text to the codes of one character set, for a command's payload.
func (d *driver) encode(text string, set *lcd.Charset) (codes []byte) {
	has := func(r rune) bool { return d.hasIn(set, r) }
	for _, r := range norm.NFC.String(text) {
		for _, shown := range translit.Spell(r, has) {
			code, _ := set.Code(shown)
			codes = append(codes, code)
		}
	}
	return codes
}

// firstByte returns the first byte of a query's answer.
func firstByte(answer []byte, err error) (byte, error) {
	if err != nil {
		return 0, err
	}
	return answer[0], nil
}

// indexOfCommand returns the offset in data of c, a command with one parameter, or -1.
func indexOfCommand(data []byte, c *wire.Command) int {
	for i, end := 0, len(c.Prefix); end < len(data); i, end = i+1, end+1 {
		if string(data[i:end]) == c.Prefix && c.Params[0].Valid.Has(data[end]) {
			return i
		}
	}
	return -1
}
