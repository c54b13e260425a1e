package device

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Actions maps each command to the function that executes it on firmware of type F.
type Actions[F any] map[*wire.Command]func(F, *wire.Token)

// Plain turns a method into the action for a command whose parameters, if any, do not matter.
func Plain[F any](do func(F)) func(F, *wire.Token) {
	return func(firmware F, _ *wire.Token) { do(firmware) }
}

// Dialect is a table bound to the firmware that executes it.
type Dialect[F any] struct {
	table   *wire.Table
	text    func(F, []byte)
	actions []func(F, *wire.Token) // in the table's order
}

// NewDialect binds a table to its actions, and to a function that shows text. It panics if a
// command has no action.
func NewDialect[F any](table *wire.Table, text func(F, []byte), actions Actions[F]) *Dialect[F] {
	d := &Dialect[F]{table: table, text: text}
	for _, c := range table.Commands {
		if actions[c] == nil {
			panic(fmt.Sprintf("device: table %s: %q has no action", table.Name, c.Name))
		}
		d.actions = append(d.actions, actions[c])
	}
	return d
}

// Interpreter parses and executes a stream of bytes. It raises a warning for each invalid
// token, and keeps the board busy for the time that each command takes.
type Interpreter[F any] struct {
	dialect  *Dialect[F]
	board    *Board
	firmware F
	parser   *wire.Parser
	fromHost bool
	start    int64 // the offset of the command under way
}

// hostParser is the host's [Interpreter] without its type parameter, so that a Board can hold
// it.
type hostParser interface {
	Flush(reason string)
	Pending() bool
	unfinishedAt() (offset int64, found bool)
	describeUnfinished() string
}

// ForHost returns the interpreter for the host's bytes, whose tokens go to [Wiring.Trace]. To
// keep the offsets right, firmware must pass it the start of what [Firmware.Receive] got.
func (d *Dialect[F]) ForHost(b *Board, firmware F) *Interpreter[F] {
	in := d.Local(b, firmware)
	in.fromHost, b.parser = true, in
	return in
}

// Local returns an interpreter for bytes that come from the panel itself, such as a macro's.
func (d *Dialect[F]) Local(b *Board, firmware F) *Interpreter[F] {
	return &Interpreter[F]{dialect: d, board: b, firmware: firmware, parser: wire.NewParser(d.table)}
}

// Step executes one run of text or one command, and returns how many bytes it consumed.
func (in *Interpreter[F]) Step(p []byte) int {
	t, n := in.Next(p)
	if t != nil {
		in.Execute(t)
	}
	return n
}

// Next is the first half of Step, for firmware that looks at a token before it
// is executed. The token is nil if p ends inside a command.
func (in *Interpreter[F]) Next(p []byte) (*wire.Token, int) {
	if in.parser.Pending() {
		return in.resume(p)
	}
	in.start = in.board.offset
	t, n := in.parser.Next(p)
	if t != nil {
		in.trace(t)
		if t.Kind == wire.Text && in.fromHost {
			in.board.utf8.lastText, in.board.utf8.textEnd = p[n-1], in.start+int64(n)
		}
	}
	return t, n
}

// resume is Next when a command has already begun. The parser may then still be pending after
// it has returned a token, so the offset of the next token must be tracked here.
func (in *Interpreter[F]) resume(p []byte) (*wire.Token, int) {
	t, n := in.parser.Next(p)
	switch {
	case t == nil:
	case t.Embedded:
		sequenceStart := in.start
		in.start = in.board.offset
		in.trace(t)
		in.start = sequenceStart
	default:
		in.trace(t)
		in.start += int64(len(t.Raw))
	}
	return t, n
}

// Execute is the second half of Step.
func (in *Interpreter[F]) Execute(t *wire.Token) {
	switch t.Kind {
	case wire.Text:
		in.board.Busy("showing text", in.dialect.table.TextTime*time.Duration(len(t.Raw)))
		in.dialect.text(in.firmware, t.Raw)
	case wire.Known:
		in.board.Busy(t.Command.Name, t.Command.Time)
		in.dialect.actions[t.Index](in.firmware, t)
	case wire.OutOfRange:
		in.board.Warn(OutOfRange, "%s; ignored", t.Problem())
	case wire.TooLong:
		in.board.Warn(Overflow, "%s; ignored", t.Problem())
	case wire.Unfinished:
		in.board.Warn(Unfinished, "%s", t.Problem())
	case wire.Damaged:
		in.board.Warn(LineFault, "%s; ignored", t.Problem())
	case wire.Data: // the rest of a damaged packet, for which there was a warning already
	default:
		in.board.Warn(UnknownCommand, "%s; ignored", t.Problem())
	}
}

// Pending reports whether a command is under way.
func (in *Interpreter[F]) Pending() bool { return in.parser.Pending() }

func (in *Interpreter[F]) unfinishedAt() (int64, bool) { return in.start, in.parser.Incomplete() }

func (in *Interpreter[F]) describeUnfinished() string { return in.parser.Waiting() }

// Flush ends the command under way, if there is one. One that lacks only an
// optional parameter is executed; any other is dropped, with reason in a warning.
func (in *Interpreter[F]) Flush(reason string) {
	for more := in.parser.Pending(); more; {
		t := in.parser.Flush()
		more = in.parser.Pending() // an unfinished packet may contain whole ones
		in.trace(t)
		in.start += int64(len(t.Raw))
		if t.Kind == wire.Unfinished {
			in.board.Warn(Unfinished, "%s: %s", t.Problem(), reason)
		} else {
			in.Execute(t)
		}
	}
}

// trace notes a host token's offset and passes the token to any observer. It runs for every
// token, so keep it small enough to be inlined.
func (in *Interpreter[F]) trace(t *wire.Token) {
	if in.fromHost {
		in.board.warnOffset = in.start
		if in.board.observed {
			in.board.observe(t)
		}
	}
}

func (b *Board) observe(t *wire.Token) {
	if b.wiring.Trace != nil {
		b.wiring.Trace(b.warnOffset, t)
	}
	if b.utf8.active {
		b.utf8.check(b, b.warnOffset, t)
	}
}
