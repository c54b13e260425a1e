// Package host drives a real panel, or one that Faceplate emulates. It is the other end of the line from package
// device, and the commands show, bridge and demo are built on it.
//
// [Open] returns a [Panel], the interface that all models share. One driver serves them all, working from each
// model's [device.Drive]. For four families the Panel is also a [*KUBE], a [*QTERM], a [*QTP] or an [*APT], which
// adds the other commands in that family's manual. Panels that share a line are opened on a [Bus].
//
// A driver keeps a copy of the screen and sends only what changes, at a pace that the hardware can take. It draws
// the screen again after a reconnect. All methods are safe for concurrent use.
//
// If a key arrives in the middle of an answer, the driver repeats the query to tell the two apart. That key can be
// lost if the query is cancelled or fails. [QTERM.Status] and [APT.Ping] state their own limits.
package host

import (
	"context"
	"errors"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// Errors to test for with [errors.Is]. What a model lacks is [errors.ErrUnsupported].
var (
	// ErrNoAnswer means that the panel did not answer, or that its answer was not valid.
	ErrNoAnswer = errors.New("the panel does not answer")
	// ErrRefused means that the panel sent NAK or an error: its operator is typing, a write failed, or it does not
	// take the command.
	ErrRefused = errors.New("the panel refuses")
	// ErrClosed is returned by the methods of a panel that has been closed.
	ErrClosed = errors.New("the panel is closed")
)

// Panel is the interface that all models share. Rows and columns count from 0.
//
// Text is Unicode. A character that the panel lacks is transliterated if possible, and otherwise shown as "?". A
// control character is shown as "?" and a tab as a space. Text is cut at the end of its row. A panel that
// shows only numbers gives an error instead of either, and its decimal points take no cell.
//
// If a method that draws fails, its change is still sent with the next drawing or after a reconnect.
type Panel interface {
	// Size returns the number of rows and columns.
	Size() (rows, cols int)
	// Features returns what the model supports besides text.
	Features() Features

	// Show replaces the whole screen with rows. Rows that are left out are blank.
	Show(ctx context.Context, rows ...string) error
	// WriteAt puts text at a position and leaves the rest alone.
	WriteAt(ctx context.Context, row, col int, text string) error
	// Clear blanks the screen.
	Clear(ctx context.Context) error
	// SetCursor places the cursor, which starts hidden. It returns there after each drawing.
	SetCursor(ctx context.Context, c lcd.Cursor) error
	// DefineGlyph makes r show as g in all later text, and wherever an earlier glyph for r is on the screen.
	DefineGlyph(ctx context.Context, r rune, g lcd.Glyph) error
	// Redraw sends everything again, for a panel that may have lost its power.
	Redraw(ctx context.Context) error
	// Beep sounds the buzzer.
	Beep(ctx context.Context) error

	// Keys returns the keys as they are pressed. If the panel has to be polled for keys, the first call starts the
	// polling. The channel is closed when the panel is.
	Keys() <-chan Key

	// Close waits until the panel has executed what it was sent, and then stops the driver.
	Close() error
}

// IndicatorSetter sets a panel's lamps and levels by name. Every [Panel] from this package implements it.
type IndicatorSetter interface {
	// SetIndicator takes a name and a value as they appear in a snapshot, such as "led1" and "blink". The value is
	// sent again with each redraw.
	SetIndicator(ctx context.Context, name, value string) error
}

// Features lists what a model supports besides text.
type Features struct {
	Glyphs  int // how many runes [Panel.DefineGlyph] takes
	Beep    bool
	Keys    bool
	Cursors []lcd.CursorStyle // the styles other than [lcd.CursorNone]
}

// Key is a byte that the panel's keypad has sent. A key that sends several bytes, such as a QTERM's string or its
// entry in block mode, gives one Key for each. The exception is a model with [device.Drive.KeySequences]: there a
// whole sequence is one Key, and Code is its first byte.
type Key struct {
	Code byte
	// Name is the name of the key that sends this code under the panel's settings, or "" if there is none. Shifted
	// is true if the key sends it with shift or ALT.
	Name    string
	Shifted bool
}
