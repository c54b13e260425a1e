package hook

import "github.com/faceplate-hmi/faceplate/wire"

// Detect tells the detect command what a command table does not. Any field may be nil.
// The functions that take a token get only valid commands.
type Detect struct {
	// Position returns where t puts the cursor, if it does. With it, detect picks the
	// first model of the table whose screen holds the positions.
	Position func(t *wire.Token) (row, col int, ok bool)
	// Selection returns where the following bytes go, if t switches between the display
	// and a printer behind it. What goes to the printer need not be in the table.
	Selection func(t *wire.Token) (display, printer, ok bool)
	// NextTable returns the table for the bytes after t, or nil if t leaves it as it is. It is
	// for a command that changes how the others begin, so the rows must keep their order.
	NextTable func(t *wire.Token) *wire.Table
	// CannotShow reports whether t carries text that the panel cannot show. It then counts against the table.
	CannotShow func(t *wire.Token) bool
	// Yields says that bytes which fit another family as well are taken to be for that family.
	// It suits a general terminal, whose commands many panels have borrowed.
	Yields bool
	// Lookalike names another protocol that has borrowed the table's commands, if the start of a
	// capture is in it. Otherwise it returns "".
	Lookalike func(head []byte) string
	// NeedsText says that most commands are single control codes, of which any binary data is
	// full. They then count only if text follows enough of them, and take no weight from
	// the same codes in other families.
	NeedsText bool
	// Narrow refines a guess, once the family is known.
	Narrow func(Guess)
}

// Guess is what detect offers to [Detect.Narrow].
type Guess interface {
	// Head returns the start of the capture.
	Head() []byte
	// Score returns how well a table of the catalogue explains the capture.
	Score(*wire.Table) float64
	// Commands returns the commands of a table that occur in the capture.
	Commands(*wire.Table) []*wire.Command

	// Choose makes the guess the first model that has this table.
	Choose(*wire.Table)
	// OnBus sets the model's bus mode. calls counts how often each address was seen.
	OnBus(calls map[int]int64)
	// Set adds a setting.
	Set(name, value string)
	// Note adds a sentence for the user.
	Note(text string)
}
