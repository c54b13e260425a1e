package kubecmd

import (
	"encoding/binary"

	"github.com/faceplate-hmi/faceplate/wire"
)

// line is text up to a CR.
var line = wire.Until("text CR", wire.CR).AsText()

// Line returns the text of [UpperLine], [LowerLine] or [ScrollMessage].
func Line(t *wire.Token) []byte { return t.Args[:len(t.Args)-1] }

var glyphPatterns = &wire.Payload{Syntax: "[a p1…pa]…", More: func(args []byte) int {
	const params = 3
	height, first, last := int(args[0]), int(args[1]), int(args[2])
	end := params
	for range last - first + 1 {
		if end >= len(args) {
			return end + 1 - len(args)
		}
		end += 1 + height*int(args[end])
	}
	return end - len(args)
}}

// NextPattern splits the payload of [DefineGlyphs] into the first character's columns and the
// rest.
func NextPattern(payload []byte) (columns, rest []byte) {
	end := 1 + int(payload[0])
	return payload[1:end], payload[end:]
}

// positionDigits is the length of a position from LCDd's serialPOS driver, which sends two
// ASCII digits for the column and two for the row.
const positionDigits = 4

var decimalPosition = &wire.Payload{Syntax: "[two more digits]", More: func(args []byte) int {
	if len(args) < positionDigits && allDigits(args) {
		return 1
	}
	return 0
}}

// Position returns the column and row, from 1, of [MoveTo] or [MoveToCD], and
// whether they came as four ASCII digits. They may be off the screen.
func Position(t *wire.Token) (col, row int, decimal bool) {
	a := t.Args
	if len(a) == positionDigits && allDigits(a) {
		return 10*Number(a[0]) + Number(a[1]), 10*Number(a[2]) + Number(a[3]), true
	}
	return int(a[0]), int(a[1]), false
}

func allDigits(args []byte) bool {
	for _, b := range args {
		if !IsDigit(b) {
			return false
		}
	}
	return true
}

var windowCorners = &wire.Payload{Syntax: "[x1 y1 x2 y2]", More: func(args []byte) int {
	const withCorners = 6
	if Number(args[1]) == 0 {
		return 0
	}
	return withCorners - len(args)
}}

var functionData = &wire.Payload{Syntax: "data", More: func(args []byte) int {
	const params = 3
	return params + int(binary.LittleEndian.Uint16(args[1:])) - len(args)
}}
