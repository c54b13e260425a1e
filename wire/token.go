package wire

import (
	"fmt"
	"strings"
)

// Kind says what a [Token] is.
type Kind uint8

// The kinds of token. Unknown and those after it are errors, and are not executed.
const (
	Text       Kind = iota // a run of characters
	Known                  // a whole command with valid parameters
	Data                   // bytes outside the table, such as an address or the rest of a damaged packet
	Unknown                // bytes that are neither text nor a command
	OutOfRange             // a whole command with a parameter that is not valid
	TooLong                // a command longer than MaxCommand
	Unfinished             // the start of a command that was given up or cancelled
	Damaged                // a packet with a wrong checksum, an impossible length or no end
)

// shownBytes is how much of a long or unfinished command a message quotes.
const shownBytes = 8

// Token is a run of text or one command. Its slices are only valid until the
// parser's next call.
type Token struct {
	Kind    Kind
	Index   int      // of Command in its table
	Command *Command // nil where no command was recognised
	Raw     []byte   // all its bytes, up to MaxCommand
	Args    []byte   // the bytes after the prefix, or a packet's data; empty for a control sequence
	Label   string   // the name of a Data token
	// Embedded marks a control character that arrived inside an escape sequence. It
	// comes out before that sequence, whose Raw does not include it.
	Embedded bool

	numbers []int  // the values of a control sequence
	frame   *Frame // set if Raw is a packet or a part of one
	cause   string // the detail for Problem, where the other fields do not give it
}

// Int returns the value of parameter i, less its bias.
func (t *Token) Int(i int) int {
	params := t.Command.Params
	if uint(i) < uint(len(params)) {
		return int(t.Args[i]) - int(params[i].Bias)
	}
	return t.numbers[i]
}

// Ints returns all values of a control sequence, each less its bias, with defaults
// for those that were omitted. It is how to read a [Number] that is a List.
func (t *Token) Ints() []int { return t.numbers }

// Payload returns the bytes after the parameters.
func (t *Token) Payload() []byte { return t.Args[min(len(t.Command.Params), len(t.Args)):] }

// Name returns the command's name, or what else the token is.
func (t *Token) Name() string {
	switch {
	case t.Command != nil:
		return t.Command.Name
	case t.Kind == Text:
		return "text"
	case t.Kind == Data:
		return t.Label
	case t.Kind == Unfinished:
		return "unfinished"
	case t.Kind == Damaged:
		return "damaged"
	}
	return "unknown"
}

// Notation returns the token's bytes in byte notation. Parameters below 20h are
// written as numbers, not as the names of control characters.
func (t *Token) Notation() string { return string(t.AppendNotation(nil)) }

// AppendNotation appends [Token.Notation] to dst.
func (t *Token) AppendNotation(dst []byte) []byte {
	if t.frame != nil {
		to := len(t.Raw)
		if t.Args != nil && t.frame.End != "" {
			to -= t.frame.trailerSize()
		}
		return appendNotation(dst, t.Raw, len(t.frame.Start), to)
	}
	if t.Command == nil {
		return AppendNotation(dst, t.Raw)
	}
	from := len(t.Command.Prefix)
	return appendNotation(dst, t.Raw, from, from+len(t.Command.Params))
}

// Problem says why the token is not to be executed, or returns "".
func (t *Token) Problem() string {
	switch {
	case t.cause == "":
	case t.Kind == Damaged:
		return t.cause
	case t.Command != nil:
		return t.Command.Name + ": " + t.cause
	default:
		return t.Name() + " sequence (" + shortNotation(t.Raw) + "): " + t.cause
	}
	switch t.Kind {
	case Unknown:
		if t.frame != nil && t.frame.Start == "" { // without a start, the bytes alone do not show the type
			return fmt.Sprintf("the packet (%s) has the type %d, which is no command", t.Notation(), t.Raw[0])
		}
		return t.Notation() + " is no command"
	case OutOfRange:
		i := t.Command.firstInvalid(t.Args)
		p := t.Command.Params[i]
		return fmt.Sprintf("%s: %s is %02Xh, outside %s", t.Command.Name, p.Name, t.Args[i], p.Valid)
	case TooLong:
		return fmt.Sprintf("%s: longer than %d bytes", t.Command.Name, MaxCommand)
	case Unfinished:
		return strings.TrimPrefix(t.Name()+" ", "unfinished ") + "(" + shortNotation(t.Raw) + ") is unfinished"
	}
	return ""
}

func shortNotation(raw []byte) string { return Notation(raw[:min(len(raw), shownBytes)]) }

// firstInvalid returns the index of the first parameter out of range, or -1.
func (c *Command) firstInvalid(args []byte) int {
	for i := range min(len(c.Params), len(args)) {
		if !c.Params[i].Valid.Has(args[i]) {
			return i
		}
	}
	return -1
}
