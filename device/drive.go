package device

import (
	"time"

	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Drive describes how a host drives a real panel with certain settings. Package host builds a
// driver from it. A zero call or a nil function means that the panel lacks the feature.
type Drive struct {
	// Table is the protocol in use. The driver needs it to know which bytes are text.
	Table *wire.Table
	// Charset is what each code shows, once the panel has been set up.
	Charset *lcd.Charset
	// SetUp puts the panel into the modes that the other calls assume, whatever state an
	// earlier program left it in.
	SetUp []wire.Call
	// Clear blanks the screen and moves the cursor home.
	Clear wire.Call
	// ClearKeepsCursor says that Clear leaves the cursor where it is. It needs MoveTo.
	ClearKeepsCursor bool
	// MoveTo places the cursor. Rows and columns count from 0.
	// Without it and WriteAt, each change clears the screen and writes it all.
	MoveTo func(row, col int) wire.Call
	// WriteAt is set only for a panel that takes its text inside a command. The driver passes
	// no more text than fits in the row.
	WriteAt func(row, col int, text []byte) wire.Call
	// WholeRows says that WriteAt can only replace a whole row. The driver then passes
	// column 0 and a code for every cell, blanks included.
	WholeRows bool
	// OnlyNumbers says that the panel shows digits, minus signs and decimal points that take no
	// cell. The driver refuses other text, and a number that does not fit. It needs WriteAt.
	OnlyNumbers bool
	// LastCellScrolls says that a character in the last cell would scroll the
	// screen. The driver leaves that cell blank.
	LastCellScrolls bool
	// Burst is how many bytes the driver sends before it pauses for the panel to catch up. It
	// defaults to a quarter of the [Model.Buffer].
	Burst int
	// AnswerDelay is how long the settings make the panel wait before it answers.
	AnswerDelay time.Duration
	// ReadReply is set for a panel that answers every command. The driver then sends one command
	// at a time, and waits for its answer. ReadReply returns the kind and the size of the message
	// at the start of received, which is not empty, or the size 0 if more bytes are needed. sent
	// is the command that waits for its answer, or nil.
	ReadReply func(sent, received []byte) (reply Reply, size int)
	// Ping is a command that such a panel answers and that changes nothing. While keys are read,
	// the driver repeats it, to learn how old a key may be and whether the panel is still there.
	Ping wire.Call

	// Cursors lists the visible styles of the cursor.
	Cursors []lcd.CursorStyle
	// SetCursor selects one of Cursors, or [lcd.CursorNone].
	SetCursor func(lcd.CursorStyle) wire.Call
	// Glyphs lists the character code of each user-defined glyph.
	Glyphs []byte
	// DefineGlyph sets the dots of the glyph with that index in Glyphs.
	DefineGlyph func(index int, dots lcd.Glyph) wire.Call
	// Bell sounds the buzzer once.
	Bell wire.Call
	// Indicators sets each indicator, by its name, to one of its [Indicator.Values]. The functions may
	// share state, so call them one at a time, and send their commands in that order.
	Indicators map[string]func(Value) wire.Call

	// KeySequences says that a key's code may be several bytes that belong
	// together, such as ESC [ A. Otherwise each byte counts as a key.
	KeySequences bool
	// SendsEntries says that the panel collects keys on its screen, and sends them
	// together when the operator ends the entry.
	SendsEntries bool
	// KeyCaveats are warnings for the user of a bridge about keys that may arrive late.
	KeyCaveats []string
}

// Reply is a kind of message from a panel that answers every command.
type Reply uint8

// The kinds of reply.
const (
	// Report is anything but the awaited answer, such as a key's release or a byte of noise. The
	// driver takes it for a key if it is a [Key.Code], and otherwise drops it.
	Report   Reply = iota
	Accepted       // the panel has executed the command
	Refused        // the panel has answered with an error
)

// Drive returns how a panel with these settings is driven. The result's Table is nil if the
// model has no [Model.Drive].
func (c Config) Drive() Drive {
	if c.model.Drive == nil {
		return Drive{}
	}
	return c.model.Drive(c)
}
