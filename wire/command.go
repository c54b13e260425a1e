package wire

import (
	"fmt"
	"strings"
	"time"
)

// Command is one row of a protocol's table. On the line it is the prefix, a
// byte for each parameter, then the payload.
type Command struct {
	Name    string
	Prefix  string
	Params  []Param
	Payload *Payload      // nil for a command of fixed length
	Time    time.Duration // how long the hardware takes to execute it
	Section string        // of the manual; empty if the manual lacks the command
	Doc     string        // a sentence for the reference page
}

// Param is a parameter of one byte.
type Param struct {
	Name  string
	Valid ByteSet
	Bias  byte // the byte that stands for the value 0
	// Optional, on the last parameter, ends the command before a byte that is
	// not valid.
	Optional bool
}

// Payload is the part of a command whose length the parameters do not fix.
type Payload struct {
	Syntax string // for the reference page
	// More returns how many further bytes args needs at least, and 0 once it is
	// complete. args is all that has followed the prefix, parameters included.
	More func(args []byte) int
	// End is what closes a payload that has no stated length.
	End string
}

// Until is a payload that runs up to and includes the byte end. The command
// must have no parameter.
func Until(syntax string, end byte) *Payload {
	return &Payload{Syntax: syntax, End: string([]byte{end}), More: func(args []byte) int {
		if len(args) > 0 && args[len(args)-1] == end {
			return 0
		}
		return 1
	}}
}

// Syntax returns the command as a manual would print it.
func (c *Command) Syntax() string {
	parts := []string{Notation([]byte(c.Prefix))}
	for _, p := range c.Params {
		if p.Optional {
			parts = append(parts, "["+p.Name+"]")
		} else {
			parts = append(parts, p.Name)
		}
	}
	if c.Payload != nil {
		parts = append(parts, c.Payload.Syntax)
	}
	return strings.Join(parts, " ")
}

// Append encodes the command after dst, with a value for each parameter. It
// refuses what a parser would not read back as this one command.
func (c *Command) Append(dst, payload []byte, values ...int) ([]byte, error) {
	want := len(c.Params)
	if len(values) == want-1 && c.Params[want-1].Optional {
		want--
	}
	if len(values) != want {
		return dst, fmt.Errorf("%s takes %d parameters, not %d", c.Name, want, len(values))
	}
	out := append(dst, c.Prefix...) //nolint:gocritic // dst is returned unchanged on an error
	argsAt := len(out)
	for i, v := range values {
		p := &c.Params[i]
		code := v + int(p.Bias)
		if code != int(byte(code)) || !p.Valid.Has(byte(code)) {
			return dst, fmt.Errorf("%s: %s %d is out of range", c.Name, p.Name, v)
		}
		out = append(out, byte(code))
	}
	out = append(out, payload...)
	if n := len(out) - len(dst); n > MaxCommand {
		return dst, fmt.Errorf("%s: %d bytes are more than the limit of %d", c.Name, n, MaxCommand)
	}
	if args := out[argsAt:]; c.length(args, len(values)) != len(args) {
		return dst, fmt.Errorf("%s: %d bytes are no valid payload", c.Name, len(payload))
	}
	return out, nil
}

// length returns how many of args belong to the command, or more than there
// are if it is unfinished.
func (c *Command) length(args []byte, params int) int {
	n := params
	for c.Payload != nil && n <= len(args) {
		more := c.Payload.More(args[:n])
		if more <= 0 {
			break
		}
		n += more
	}
	return n
}
