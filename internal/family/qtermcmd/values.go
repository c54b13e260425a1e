// Package qtermcmd holds the command tables and protocol constants of the Beijer
// QTERM-II, QTERM-IV and P40. The emulation in device/qterm parses the host's bytes with
// them, and the driver in package host builds its commands from them.
//
// Section numbers refer to the QTERM-II manual, unless they begin with "IV".
package qtermcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The size of the display (4.5.1).
const (
	Rows = 4
	Cols = 20
)

// Zero is the byte that stands for 0 in parameters and answers (table 1-4), and
// MaxValue is the largest value that one such byte can hold.
const (
	Zero     = '@'
	MaxValue = wire.DEL - Zero
)

// The units in which parameters give times (table 1-4).
const (
	Tick        = 50 * time.Millisecond
	TimeoutUnit = 20 * time.Second
)

// Off and On are the values of an on-off parameter. [Buzzer] and [Backlight] each take a third.
const (
	Off = iota
	On
	Beep            = 2
	ToggleBacklight = 2
)

// The parameter of [LED] and [Output] is StateStep × state + the number of the LED or output.
const (
	StateStep = 8
	LEDs      = 6 // LED 0 belongs to the shift key.
	Outputs   = 2
)

// The states of an LED or an output, besides Off and On (2.2.26, 2.2.40).
const (
	Blink        = 2
	ToggleLED    = 3
	FollowBuzzer = 3
	ToggleOutput = 4
)

// The bits of [KeyMode], [CursorMode] and [ShiftMode].
const (
	RepeatBit = 1
	ClickBit  = 2

	UnderlineBit = 1
	BlockBit     = 2

	ShiftLockBit  = 1
	NoShiftLEDBit = 2
)

// The values of the first parameter of [Aux] (besides Off and On), [UserArea] and [UserPage].
const (
	AuxSend = 2

	UserRead  = 0
	UserWrite = 1

	PageCount = 0
	SetPage   = 1
	GetPage   = 2
)

// The answer to [QueryStatus] is the count of buffered keys, plus DisplayOffStatus
// while the display is off (table 1-4).
const (
	MaxKeysInStatus  = 15
	DisplayOffStatus = 32
)

// The size of the user area, the part of the EEPROM that the host can use (2.2.49, IV 2.2.49).
const (
	PageSize          = 63
	MultidropPageSize = 15
	Pages             = 330
)

// The framing of packets in block and multidrop mode (IV 4.3, 4.4). The EOP ends a packet.
const (
	DefaultEOP    = wire.CR
	AddressDigits = 2
	Broadcast     = 0
	MaxAddress    = 99
)

// Macros is how many macros a QTERM-IV has.
const Macros = 48

// The receive buffer holds "a full screen". The terminal sends XOFF when only FlowMargin
// bytes are free, and XON when only FlowMargin bytes are still in use (2.1.1).
const (
	BufferSize = Rows * Cols
	FlowMargin = 6
)

// The execution times of appendix C that depend on the terminal's state.
const (
	ScrollTime      = 35 * time.Millisecond
	WorstInsertTime = 37 * time.Millisecond
	EraseRowTime    = 6 * time.Millisecond
	EraseCellTime   = 290 * time.Microsecond
	AuxByteTime     = 8 * time.Millisecond
)

// Counted returns data preceded by its length byte, the form that [Aux] and [UserArea] use.
func Counted(data []byte) []byte { return append([]byte{Zero + byte(len(data))}, data...) }

// PageBytes encodes a page number, or a count of pages, as the two bytes that [UserPage] uses.
func PageBytes(page int) []byte {
	const base = MaxValue + 1
	return []byte{byte(Zero + page/base), byte(Zero + page%base)}
}

// PageOf decodes the result of [PageBytes]. It returns false if a byte is out of range.
func PageOf(p []byte) (page int, ok bool) {
	for _, b := range p {
		if !values.Has(b) {
			return 0, false
		}
		page = page*(MaxValue+1) + int(b-Zero)
	}
	return page, true
}
