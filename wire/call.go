package wire

// Call is a command with its arguments, as a host sends it. The zero Call means that a panel lacks
// the command.
type Call struct {
	Command *Command
	Values  []int // one for each parameter
	Payload []byte
}

// With returns a call of the command with a value for each parameter.
func (c *Command) With(values ...int) Call { return Call{Command: c, Values: values} }

// WithPayload is [Command.With] for a command that has a payload.
func (c *Command) WithPayload(payload []byte, values ...int) Call {
	return Call{Command: c, Values: values, Payload: payload}
}

// Bytes returns the call as it goes on the line. See [Command.Append] for its errors.
func (c Call) Bytes() ([]byte, error) { return c.Command.Append(nil, c.Payload, c.Values...) }
