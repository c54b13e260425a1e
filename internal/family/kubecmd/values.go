package kubecmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The size of the display (4.1).
const (
	Rows = 2
	Cols = 20
)

// The manual's limits.
const (
	MaxMacro   = 80 // bytes in a macro
	MaxGlyphs  = 4  // user characters
	MaxMessage = 39 // characters in a scrolling message
	FirstGlyph = 0x20
	LastGlyph  = 0x7E
	GlyphRows  = 7 // the eighth bit of a column is ignored
)

// MaxWindows is how many windows an ESC/POS display keeps.
const MaxWindows = 4

// The units of the commands that take a time.
const (
	BlinkUnit     = 50 * time.Millisecond
	MacroCharUnit = 20 * time.Millisecond
	MacroHoldUnit = 50 * time.Millisecond
)

// The values of [Blink]'s parameter that do not give an interval.
const (
	BlinkSteady = 0
	BlinkDark   = 255
)

// The parameters of [Brightness] and [BrightnessCD].
const (
	Brightness20 = 1 + iota
	Brightness40
	Brightness60
	Brightness100
	FadeDown
	FadeUp
)

// AllColumns is the column parameter of [Annunciator] that selects all columns.
const AllColumns = 0

// The manual gives no execution times. These are assumed, and close to an HD44780's.
const (
	textTime  = 100 * time.Microsecond
	clearTime = 2 * time.Millisecond
)

// Devices is the set of devices that [SelectDevice] selects. Its value is also a valid
// parameter for that command.
type Devices byte

// The devices that the host can select.
const (
	Printer Devices = 1 << iota
	Display
	Both = Printer | Display
)

// DevicesOf returns the devices that the parameter n selects, or 0 if n is invalid. The manual
// gives 31 and 32 without a base, so both decimal and hexadecimal are accepted.
func DevicesOf(n byte) Devices {
	switch n {
	case 1, 31, '1':
		return Printer
	case 2, 32, '2':
		return Display
	case 3, '3':
		return Both
	}
	return 0
}

// Number returns the value of a parameter that may come as an ASCII digit.
func Number(n byte) int {
	if IsDigit(n) {
		return int(n - '0')
	}
	return int(n)
}

// IsDigit reports whether a parameter came as an ASCII digit.
func IsDigit(n byte) bool { return n >= '0' && n <= '9' }

// IsOn reports whether a switch parameter is 1, in binary or in ASCII.
func IsOn(n byte) bool { return Number(n) == 1 }

var (
	offOrOn   = wire.OneOf(0, 1, '0', '1')
	character = wire.Range(' ', 0xFF)
	column    = wire.Range(1, Cols)
	row       = wire.Range(1, Rows)
	level     = wire.Range(Brightness20, FadeUp)
)

func param(name string, valid wire.ByteSet) wire.Param { return wire.Param{Name: name, Valid: valid} }

func one(valid wire.ByteSet) []wire.Param { return []wire.Param{param("n", valid)} }

func anyBytes(names ...string) []wire.Param {
	params := make([]wire.Param, len(names))
	for i, name := range names {
		params[i] = param(name, wire.AnyByte)
	}
	return params
}
