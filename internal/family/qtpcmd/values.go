package qtpcmd

import (
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// The display and the keypad.
const (
	MaxRows = 4 // over all models
	MaxCols = 40
	// Origin stands for row 0 and column 0 in [MoveTo].
	Origin = ' '
	// UserCharacters is the number of user characters. Character n has the codes n and n +
	// UserCharacters.
	UserCharacters = 8
	Keys           = 24
	// NoKey disables a key, and answers a call when no key was pressed.
	NoKey = 0xFF
	// FactoryKeyCodes holds each key's code (figure 20).
	FactoryKeyCodes = "AEI281" + "BFJ395" + "CGK40\x1b" + "DHL6\r7"
)

// The parameter of [OperatingMode].
const (
	CommandMode        = 0x00
	RepresentationMode = 0xFF
)

// The answers.
const (
	Ready         = wire.ACK // to [QueryReady]
	NotReady      = wire.NAK
	VersionLength = 3
	MessageEnd    = "\r\n" // follows the answer to [ReadMessage]
)

// The EEPROM and its messages.
const (
	Erased        = 0xFF // every byte of a factory-new EEPROM
	MessageLength = 20
	MaxMessages   = 97
	// FirstMessageCode is the lowest code that a message may hold.
	FirstMessageCode = 0x10
	// MaxScroll is the length of the longest scrolling text. The shortest fills a row.
	MaxScroll  = 200
	StopScroll = 0
)

// The line.
const (
	BufferSize     = 30
	FactoryAddress = 0x80
)

// The times that the manual gives.
const (
	BeepTime           = 100 * time.Millisecond
	RepeatDelay        = 500 * time.Millisecond
	RepeatPeriod       = 100 * time.Millisecond
	StoreCharacterTime = 80 * time.Millisecond
)

// ByteWriteTime is how long the EEPROM is not ready for each byte written. It is
// inferred from the eight bytes of [StoreCharacterTime].
const ByteWriteTime = 10 * time.Millisecond

// Messages returns how many messages an EEPROM of size bytes holds (figure 24),
// or 0 if there is no such EEPROM.
func Messages(size int) int { return messages[size] }

var messages = map[int]int{512: 20, 1024: 45, 2048: MaxMessages}

// MessagesPerScreen returns the highest count that [ShowMessages] accepts on a display.
func MessagesPerScreen(rows, cols int) int { return rows * cols / MessageLength }

// ScrollTime returns how long the panel is busy with one step of scrolling (page 26, note 3).
func ScrollTime(cols int) time.Duration {
	const perColumn = 600 * time.Microsecond
	return time.Duration(cols) * perColumn
}

// FrameTimeout returns the silence that ends a call in master-slave mode
// (page 24), or 0 for a baud rate that the panel lacks.
func FrameTimeout(baud int) time.Duration { return frameTimeouts[baud] }

var frameTimeouts = map[int]time.Duration{
	38400: 550 * time.Microsecond,
	19200: 990 * time.Microsecond,
	9600:  1540 * time.Microsecond,
	4800:  3080 * time.Microsecond,
	2400:  6105 * time.Microsecond,
	1200:  12100 * time.Microsecond,
}

// AnswerLength returns how many bytes the panel answers to c, if it executes it.
func AnswerLength(c *wire.Command) int {
	switch c {
	case QueryReady, ReadPresence, QueryLastMessage:
		return 1
	case QueryVersion:
		return VersionLength
	case ReadMessage:
		return MessageLength + len(MessageEnd)
	}
	return 0
}

// HasUnderline reports whether a model has the steady cursor (page 31).
func HasUnderline(model string) bool { return model != "qtp-f4" }
