package wire

import (
	"fmt"
	"strings"
)

// Kind says what a [Token] is.
type Kind uint8

// The kinds of token. From Unknown on, a token is not to be executed.
const (
	Text       Kind = iota // a run of characters
	Known                  // a whole command with valid parameters
	Data                   // bytes that pass by the table, such as an address
	Unknown                // bytes that are neither text nor a command
	OutOfRange             // a whole command with a parameter that is not valid
	TooLong                // a command longer than MaxCommand
	Unfinished             // the start of a command that was given up
)

// Token is a run of text or one command. Its slices are only valid until the
// parser's next call.
type Token struct {
	Kind    Kind
	Index   int      // of Command in its table
	Command *Command // nil where no command was recognised
	Raw     []byte   // all its bytes, up to MaxCommand
	Args    []byte   // the bytes after the prefix
	Label   string   // what Data is
}

// Int returns the value of parameter i, less its bias.
func (t *Token) Int(i int) int { return int(t.Args[i]) - int(t.Command.Params[i].Bias) }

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
	}
	return "unknown"
}

// Notation returns the token's bytes in byte notation, with parameters that
// are numbers as numbers.
func (t *Token) Notation() string {
	if t.Command == nil {
		return Notation(t.Raw)
	}
	from := len(t.Command.Prefix)
	return string(appendNotation(nil, t.Raw, from, from+len(t.Command.Params)))
}

// Problem says why the token is not to be executed, or returns "".
func (t *Token) Problem() string {
	switch t.Kind {
	case Unknown:
		return t.Notation() + " is no command"
	case OutOfRange:
		i := t.Command.firstInvalid(t.Args)
		p := t.Command.Params[i]
		return fmt.Sprintf("%s: %s is %02Xh, outside %s", t.Command.Name, p.Name, t.Args[i], p.Valid)
	case TooLong:
		return fmt.Sprintf("%s: longer than %d bytes", t.Command.Name, MaxCommand)
	case Unfinished:
		const shown = 8
		start := Notation(t.Raw[:min(len(t.Raw), shown)])
		return strings.TrimPrefix(t.Name()+" ", "unfinished ") + "(" + start + ") is unfinished"
	}
	return ""
}

// firstInvalid returns the index of the first parameter out of range, or -1.
func (c *Command) firstInvalid(args []byte) int {
	for i := range min(len(c.Params), len(args)) {
		if !c.Params[i].Valid.Has(args[i]) {
			return i
		}
	}
	return -1
}
