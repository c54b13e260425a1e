package wire

import (
	"fmt"
	"strings"
	"time"
)

// Command is one row of a protocol's table. It has one of three forms.
//
// A plain command is its Prefix, a byte for each of its Params, then its Payload.
//
// A control sequence is its Prefix ([CSI] and any private marker), its Numbers in
// decimal, then Final. If the numbers are fixed, the Prefix is the whole sequence,
// as in CSI + "2J". Such a row takes precedence over one with Numbers.
//
// A packet has a Type instead of a Prefix, and its Params and Payload are the data
// inside the table's [Frame]. [NewTable] sets its Prefix to the frame's Start and the Type.
type Command struct {
	Name    string
	Prefix  string
	Params  []Param
	Payload *Payload      // nil for a command of fixed length
	Time    time.Duration // how long the hardware takes to execute it
	Section string        // of the manual; empty if the manual lacks the command
	Doc     string        // a sentence for the reference page

	Numbers []Number // the parameters of a control sequence
	Final   string   // what follows the Numbers: any intermediate bytes, and the final byte

	Type  string // the one byte that identifies a packet
	frame *Frame
}

func (c *Command) hasNumbers() bool { return c.Final != "" || len(c.Numbers) > 0 }

// Param is a parameter of one byte.
type Param struct {
	Name  string
	Valid ByteSet
	Bias  byte // the byte that stands for the value 0
	// Optional lets a host omit the last parameter. The command then ends before
	// a byte that is not valid, or with its packet.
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
	// Text says that the payload is characters to show, and not binary data such as a glyph.
	Text bool
	// Min and Max limit the size of a packet's payload. The frame tells where that
	// payload ends, so it has no More.
	Min, Max int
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

// AsText returns the payload with [Payload.Text] set.
func (p *Payload) AsText() *Payload {
	text := *p
	text.Text = true
	return &text
}

// Syntax returns the command as a manual would print it.
func (c *Command) Syntax() string {
	var parts []string
	if c.hasNumbers() {
		for _, n := range c.Numbers {
			parts = append(parts, n.Name)
			if n.List {
				parts = append(parts, "…")
			}
		}
		return Notation([]byte(c.Prefix)) + " " + strings.Join(parts, ` ";" `) + " " + Notation([]byte(c.Final))
	}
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
	if c.frame != nil {
		return c.frame.syntax(c.Type, parts)
	}
	return strings.Join(append([]string{Notation([]byte(c.Prefix))}, parts...), " ")
}

// Append encodes the command after dst, with a value for each parameter. The last
// values of a control sequence may be omitted if they have defaults. Append returns
// dst and an error for arguments that a parser would not read back as this one command.
func (c *Command) Append(dst, payload []byte, values ...int) ([]byte, error) {
	if c.hasNumbers() {
		return c.appendSequence(dst, payload, values)
	}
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
	if c.Type != "" {
		packet, err := c.appendPacket(out, len(dst))
		if err != nil {
			return dst, err
		}
		return packet, nil
	}
	size := len(out) - len(dst)
	if size > MaxCommand {
		return dst, fmt.Errorf("%s: %d bytes are more than the limit of %d", c.Name, size, MaxCommand)
	}
	args := out[argsAt:]
	if c.length(args, len(values)) != len(args) {
		return dst, fmt.Errorf("%s: %d bytes are no valid payload", c.Name, len(payload))
	}
	return out, nil
}

// length returns how many bytes of args belong to the command. The result is more
// than len(args) if the command is unfinished.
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
