// Package host drives a real panel, or one that Faceplate emulates.
//
// [Open] returns a [Panel], which is what all models share. One driver serves them
// all, from the [device.Drive] by which each model describes itself. For four families
// the Panel is also a [*KUBE], a [*QTERM], a [*QTP] or an [*APT], which has the rest
// of that family's manual.
// Panels that share a line are opened on a [Bus].
//
// A driver keeps a copy of the screen and sends only what changes, at a pace
// that the hardware can take. It draws the screen again after a reconnect. All
// methods are safe for concurrent use.
//
// A key that is pressed during a query is told from the answer by asking again.
// So it can be lost if that query is cancelled or fails. [QTERM.Status] and
// [APT.Ping] state their own limits.
package host

import (
	"context"
	"errors"

	"github.com/faceplate-hmi/faceplate/lcd"
)

// Errors to test for with [errors.Is]. What a model lacks is [errors.ErrUnsupported].
var (
	// ErrNoAnswer says that the panel was silent, or answered nothing that made sense.
	ErrNoAnswer = errors.New("the panel does not answer")
	// ErrRefused is the panel's NAK: its operator is typing, or a write failed.
	ErrRefused = errors.New("the panel refuses")
	// ErrClosed is the answer of a panel that has been closed.
	ErrClosed = errors.New("the panel is closed")
)

// Panel is what all models share. Rows and columns count from 0.
//
// Text is Unicode. A character that the panel lacks is transliterated, or else
// shown as "?", and so is a control character; a tab is a space. Text is cut at
// the end of its row.
//
// If a method that draws fails, what it was to draw is kept, and goes out with
// the next drawing or after a reconnect.
type Panel interface {
	// Size returns the number of rows and columns.
	Size() (rows, cols int)
	// Features says what the model has beyond text.
	Features() Features

	// Show makes rows the whole screen. Rows that are left out are blank.
	Show(ctx context.Context, rows ...string) error
	// WriteAt puts text at a position and leaves the rest alone.
	WriteAt(ctx context.Context, row, col int, text string) error
	// Clear blanks the screen.
	Clear(ctx context.Context) error
	// SetCursor places the cursor, which starts hidden. It returns there after each drawing.
	SetCursor(ctx context.Context, c lcd.Cursor) error
	// DefineGlyph makes r show as g, in text that is written from now on and
	// wherever an earlier glyph for r stands.
	DefineGlyph(ctx context.Context, r rune, g lcd.Glyph) error
	// Redraw sends everything again, for a panel that may have lost its power.
	Redraw(ctx context.Context) error
	// Beep sounds the buzzer.
	Beep(ctx context.Context) error

	// Keys returns the keys as they are pressed. Where a panel sends none unasked,
	// the first call starts polling it. The channel is closed with the panel.
	Keys() <-chan Key

	// Close waits for the panel to finish what it was sent, and lets go of it.
	Close() error
}

// IndicatorSetter sets a panel's lamps and levels by name. Every [Panel] that this
// package opens is one.
type IndicatorSetter interface {
	// SetIndicator takes a name and a value as a snapshot has them, such as "led1" and
	// "blink". The value is set again after a restart of the panel.
	SetIndicator(ctx context.Context, name, value string) error
}

// Features says what a model has beyond text.
type Features struct {
	Glyphs  int // how many runes [Panel.DefineGlyph] takes
	Beep    bool
	Keys    bool
	Cursors []lcd.CursorStyle // beside [lcd.CursorNone]
}

// Key is a byte that the panel's keypad has sent. A key that sends several, such
// as a QTERM's string or its entry in block mode, comes as one Key for each. Only
// a sequence of a model with [device.Drive.KeySequences] is one Key, with its first byte.
type Key struct {
	Code byte
	// Name is that of the key which sends just that code, as far as the settings
	// tell, or "". Shifted says that it does so under shift or ALT.
	Name    string
	Shifted bool
}
