// Package qdata reads and writes a QTERM's configuration in two forms: a QDATA file (QTERM-II
// manual, chapter 3), and the entries of the emulated EEPROM. The emulation, the driver and the
// qdata command share it.
//
// A file is a list of identifiers, such as [contrast] or <k00>, each followed by its values. The
// EEPROM has one entry for each identifier that was set, with the value in a canonical spelling.
package qdata

import "github.com/faceplate-hmi/faceplate/lcd"

// The sizes of a terminal's tables (QTERM-II 3.4.2, 3.5; QTERM-IV 2.2).
const (
	KeyRows = 8
	KeyCols = 6
	Glyphs  = 8
	Macros  = 48
)

// Terminal is the hardware that a configuration is for.
type Terminal struct {
	Model      string
	IV         bool // a QTERM-IV or P40, with serial modes, macros and local data
	Rows, Cols int  // of the keypad: 6 by 4, or 8 by 5
	ShiftCol   int  // of the shift key in the last row, counted from the right
}

// Param is a parameter that the firmware keeps as a number: 0 and 1 for off and
// on, and a time in the unit of its command.
type Param int

// The parameters. The line's settings are not among them: see [SettingMode].
const (
	Contrast Param = iota // 0 to 63
	Backlight
	Timeout    // in 20 s; 0 for never
	TabSpacing // 0 ignores tabs
	Insert
	Wrap
	Scroll
	AutoLineFeed
	CursorMode // as in ESC b: none, underline, block, both
	KeyClick
	KeyRepeat
	ShiftKey  // off makes it a key like any other
	ShiftLock // 0 is function mode
	ShiftLED
	BeepTime // in 50 ms, like the next four
	ClickTime
	RepeatTime  // half the period
	RepeatDelay // before the first repeat; 0 is one period
	BlinkTime   // half the period
	FlowControl // XON/XOFF
	AuxReceive
	Dig0 // as in ESC d: off, on, blink, buzzer
	Dig1
	Retrievable // <qdata retrieve mode>

	// Only a QTERM-IV has these.
	EOP           // the byte that ends a packet
	Acknowledge   // [MD/Block response mode]
	ResponseDelay // in milliseconds

	paramCount
)

// Params holds a value for each [Param].
type Params [paramCount]int

// The settings that a file can hold, beside baud and format. Their entries have
// the setting's name and spelling.
const (
	SettingMode    = "mode"
	SettingAddress = "address"
)

// Config is the content of a QDATA file, except for the line's settings.
type Config struct {
	Params Params
	Glyphs [Glyphs]Glyph
	Keys   [KeyRows][KeyCols]Key // by row from the top, then column from the right

	// Only a QTERM-IV has these.
	Macros              [Macros]String
	Autoexec, OnTimeout String
}

// Glyph is a custom character and the code that shows it.
type Glyph struct {
	Code byte
	Dots lcd.Glyph
}

// Key is what a key does.
type Key struct {
	Plain, Shifted Strokes
	NoRepeat       bool
}

// Strokes are the strings that run when a key is pressed and when it is released.
type Strokes struct{ Press, Release String }

// String is what a key, a macro or an event does. Consecutive bytes of the same kind form one step.
type String []Step

// Step is a part of a [String].
type Step struct {
	Kind StepKind
	Data []byte // of HostData and LocalData
	N    int    // the LED, the output, or the pause in 50 ms
	On   bool   // for the LED or the output
}

// StepKind says what a [Step] is.
type StepKind int

// The kinds of step.
const (
	HostData  StepKind = iota // bytes for the host
	LocalData                 // bytes for the terminal itself, after \L
	Pause                     // \p,n
	SetLED                    // \l1on
	SetOutput                 // \d0on
	StartEdit                 // \S
)
