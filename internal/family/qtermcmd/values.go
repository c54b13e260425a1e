// Package qtermcmd is the command table of the Beijer QTERM-II, QTERM-IV and
// P40. Sections are those of the QTERM-II manual, unless they begin with "IV".
package qtermcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The display (4.5.1).
const (
	Rows = 4
	Cols = 20
)

// Zero is the byte that stands for 0 in parameters and answers (table 1-4), and
// MaxValue is the most that one byte can say.
const (
	Zero     = '@'
	MaxValue = wire.DEL - Zero
)

// The units of table 1-4.
const (
	Tick        = 50 * time.Millisecond
	TimeoutUnit = 20 * time.Second
)

// The values of a switch, and the third that [Buzzer] and [Backlight] take.
const (
	Off = iota
	On
	Beep            = 2
	ToggleBacklight = 2
)

// [LED] and [Output] take StateStep × state + number.
const (
	StateStep = 8
	LEDs      = 6 // LED 0 is the shift key's
	Outputs   = 2
)

// The states of an LED or an output, after Off and On (2.2.26, 2.2.40).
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

	ShiftLockBit = 1
	NoShiftLamp  = 2
)

// The functions of [Aux], after Off and On, and of [UserArea] and [UserPage].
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

// The user area (2.2.49, IV 2.2.49).
const (
	PageSize          = 63
	MultidropPageSize = 15
	Pages             = 330
)

// Packets (IV 4.3, 4.4).
const (
	DefaultEOP    = wire.CR
	AddressDigits = 2
	Broadcast     = 0
	MaxAddress    = 99
)

// Macros is how many macros a QTERM-IV has.
const Macros = 48

// The receive buffer takes "a full screen", and the terminal sends XOFF with
// FlowMargin places left and XON with FlowMargin in use (2.1.1).
const (
	BufferSize = Rows * Cols
	FlowMargin = 6
)

// The times of appendix C that depend on the terminal's state.
const (
	ScrollTime      = 35 * time.Millisecond
	WorstInsertTime = 37 * time.Millisecond
	EraseRowTime    = 6 * time.Millisecond
	EraseCellTime   = 290 * time.Microsecond
	AuxByteTime     = 8 * time.Millisecond
)

// Counted returns data after its length, as [Aux] and [UserArea] carry it.
func Counted(data []byte) []byte { return append([]byte{Zero + byte(len(data))}, data...) }

// PageBytes returns a page's number, or a count of pages, as it is sent.
func PageBytes(page int) []byte {
	const base = MaxValue + 1
	return []byte{byte(Zero + page/base), byte(Zero + page%base)}
}

// PageOf reads what [PageBytes] writes.
func PageOf(p []byte) (page int, ok bool) {
	for _, b := range p {
		if !values.Has(b) {
			return 0, false
		}
		page = page*(MaxValue+1) + int(b-Zero)
	}
	return page, true
}
