// Package aptcmd is the command table of the AMiT APT1000G. The emulation in device/apt and
// the driver in host share it. Numbers in parentheses are sections of the maker's manual,
// version 1.00.
package aptcmd

import (
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The display (2).
const (
	Rows = 4
	Cols = 20
)

// Origin is the byte that stands for row or column 0 (10.3).
const Origin = ' '

// The bytes that the terminal sends other than key codes.
const (
	ResetByte = 0xEE // at power-on (4.4)
	Connected = 0xAA // the answer to [ConnectionTest]
)

// The codes beyond ASCII (5).
const (
	FirstGlyph = 0x80 // shows CG1, which is glyph 0 of [DefineGlyph]
	Glyphs     = 8
	ChartBlock = 0x88 // the black block, according to the manual's chart
	Block      = 0xFF // the black block, according to the manual's text
)

// The terminal's limits.
const (
	MaxContrast   = 9   // 9.3
	MaxBrightness = 3   // 9.3
	BufferSize    = 255 // 9.2
	Alarms        = len(alarmDigits)

	// SequenceTimeout is the pause after which an unfinished command is dropped (10.2).
	SequenceTimeout = 300 * time.Millisecond
)

// RedrawTime is how long it takes to write every cell, as scrolling does. Like
// all times in the table it is an estimate: the manual gives none.
const RedrawTime = 8 * time.Millisecond

// AltBit is added to the code of a key that is pressed with ALT (4.1).
const AltBit = 0x80

// KeyCodes holds what each key sends, by its name (4.1). With ALT, up and down
// send nothing (4.2).
var KeyCodes = map[string]byte{
	"0": '0', "1": '1', "2": '2', "3": '3', "4": '4', "5": '5', "6": '6', "7": '7', "8": '8', "9": '9',
	"F1": 'A', "F2": 'B', "F3": 'C', "F4": 'D', "F5": 'E', "F6": 'F', "F7": 'G', "F8": 'H',
	"up": wire.VT, "right": wire.ACK, "left": wire.BS, "down": wire.ENQ,
	"enter": wire.CR, ".": '.', "+": '+', "-": '-',
}

const alarmDigits = "0123456789ABCDEF"

// AlarmDigit returns the parameter that names alarm n, which is below [Alarms].
func AlarmDigit(n int) byte { return alarmDigits[n] }

// AlarmOf is the inverse of [AlarmDigit]. It returns -1 for a byte that names no alarm.
func AlarmOf(digit byte) int { return strings.IndexByte(alarmDigits, digit) }
