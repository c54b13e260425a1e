package device

import "fmt"

// Warning reports a problem that the real panel would ignore silently.
type Warning struct {
	Offset int64       `json:"offset"` // in the bytes from the host, from 0
	Kind   WarningKind `json:"kind"`
	Text   string      `json:"text"`
}

// String returns the text, after the offset if the warning has to do with the host's bytes.
func (w Warning) String() string {
	if w.Kind == Replaced {
		return w.Text
	}
	return fmt.Sprintf("offset %d: %s", w.Offset, w.Text)
}

// WarningKind groups warnings, so that a log can summarise them.
type WarningKind string

// The kinds of warning.
const (
	UnknownCommand WarningKind = "unknown-command" // bytes that the protocol lacks
	OutOfRange     WarningKind = "out-of-range"    // a parameter that is not valid
	Unfinished     WarningKind = "unfinished"      // a command or frame that broke off
	Overflow       WarningKind = "overflow"        // a buffer that was full
	Unsupported    WarningKind = "unsupported"     // a command of another panel
	Ignored        WarningKind = "ignored"         // valid, but not at that moment
	Lost           WarningKind = "lost"            // bytes that had no receiver
	LineFault      WarningKind = "line"            // wrong parity or speed
	Differs        WarningKind = "differs"         // a real panel's answer that differs from the emulation's
	Encoding       WarningKind = "encoding"        // text in another character set
	StoreFailed    WarningKind = "store"           // an EEPROM write that failed
)
