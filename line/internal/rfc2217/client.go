package rfc2217

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

const noControl = "so its port is not set: switch it to RFC 2217, or use tcp:// if it is in raw mode"

// Client sets the port of a device server, and checks the answers.
type Client struct {
	telnet
	port       wire.Port
	rts, cts   bool
	ctsKnown   bool     // the server has reported its modem state
	marking    bool     // the server's latest answer was mark parity
	keepsOrder bool     // the server is Faceplate's own
	started    bool     // the server has agreed to RFC 2217, and the settings were sent
	unanswered settings // for each command, how many answers are outstanding
	problems   []string
}

// NewClient returns a client whose Output opens the negotiation.
func NewClient(port wire.Port) *Client {
	c := &Client{port: port, rts: true}
	c.ask(will, comPortOption)
	c.askForBinary()
	return c
}

// Configure sets the server's port, now or as soon as the server agrees.
func (c *Client) Configure(port wire.Port) {
	c.port = port
	if !c.started {
		return
	}
	if port.NinthBit {
		c.send(signature)
	}
	wanted := settingsOf(port)
	for code := byte(setBaudRate); code <= setStopSize; code++ {
		c.unanswered[code]++
		c.send(code, settingBytes(code, wanted[code])...)
	}
}

// SetRTS sets RTS on the server's port.
func (c *Client) SetRTS(ready bool) {
	c.rts = ready
	if ready {
		c.send(setControl, rtsOn)
	} else {
		c.send(setControl, rtsOff)
	}
}

// CTS returns the state that the server last reported. Before the first report it is false
// on a port with a handshake, and true on others.
func (c *Client) CTS() bool { return c.cts || !c.ctsKnown && !c.port.Handshake }

// KeepsOrder reports whether the server is known to execute commands and data in the order sent.
func (c *Client) KeepsOrder() bool { return c.keepsOrder }

// SetMark switches a port with a ninth bit between mark and space parity.
func (c *Client) SetMark(on bool) {
	parity := wire.SpaceParity
	if on {
		parity = wire.MarkParity
	}
	c.sendParity(byte(parityValue(parity)))
}

// AskParity queries the parity. The answer shows that the server has read everything sent before.
func (c *Client) AskParity() {
	const question = 0 // section 3
	c.sendParity(question)
}

func (c *Client) sendParity(value byte) {
	if c.started {
		c.unanswered[setParity]++
		c.send(setParity, value)
	}
}

// ParityPending reports whether an answer about the parity is outstanding.
func (c *Client) ParityPending() bool { return c.unanswered[setParity] > 0 }

// Marking reports whether the server has confirmed mark parity.
func (c *Client) Marking() bool { return c.started && c.marking }

// Waiting reports whether any answer from the server is outstanding.
func (c *Client) Waiting() bool {
	return c.ours[comPortOption] == asked || c.unanswered != settings{} || c.ctsPending()
}

func (c *Client) ctsPending() bool { return c.started && c.port.Handshake && !c.ctsKnown }

// TimeOut stops waiting, and records a problem for the answers that are still outstanding.
func (c *Client) TimeOut() {
	switch {
	case c.ours[comPortOption] == asked:
		c.addProblem("does not answer in RFC 2217, " + noControl)
	case c.unanswered != settings{}:
		c.addProblem(fmt.Sprintf("has not confirmed %s: check how its port is set", c.port))
	}
	if c.ctsPending() {
		c.addProblem("has not reported CTS, so it counts as low and the panel sends nothing: " +
			"have the server report its modem lines, or set the panel to do without")
	}
	c.unanswered = settings{}
}

// Problems returns what has gone wrong since the last call. Each text completes a sentence
// that begins with the server's name.
func (c *Client) Problems() []string {
	problems := c.problems
	c.problems = nil
	return problems
}

// Next is like [Server.Next]. The data is never marked.
func (c *Client) Next(in []byte) (wire.Chunk, int) {
	before := c.ours[comPortOption]
	data, command, n := c.next(in)
	switch c.ours[comPortOption] {
	case before:
	case on:
		c.start()
	default:
		c.started = false
		c.addProblem("refuses RFC 2217, " + noControl)
	}
	if command != nil {
		c.execute(command[0]-fromServer, command[1:])
	}
	return wire.Chunk{Data: data}, n
}

// EscapeMarked is [Escape] for bytes with the ninth bit, on a port that
// otherwise has space parity. It needs a server that keeps the order.
func EscapeMarked(dst, data []byte) []byte {
	dst = appendCommand(dst, setParity, byte(parityValue(wire.MarkParity)))
	return appendCommand(Escape(dst, data), setParity, byte(parityValue(wire.SpaceParity)))
}

func (c *Client) start() {
	c.started = true
	c.send(setControl, noFlow) // the panel handles XON, XOFF and the modem lines itself
	c.send(setControl, dtrOn)
	c.SetRTS(c.rts)
	c.send(setModemStateMask, allSignals)
	c.Configure(c.port)
}

func (c *Client) send(code byte, value ...byte) {
	if c.started {
		c.out = appendCommand(c.out, code, value...)
	}
}

func (c *Client) execute(code byte, value []byte) {
	switch code {
	case signature:
		c.keepsOrder = string(value) == serverName
	case setBaudRate, setDataSize, setParity, setStopSize:
		if got, ok := readSetting(code, value); ok {
			c.verify(code, got)
		}
	case notifyModemState:
		if len(value) > 0 {
			c.cts, c.ctsKnown = value[0]&cts != 0, true
		}
	case suspendFlow, resumeFlow:
		c.suspended = code == suspendFlow
	}
}

// verify records a problem if the server's last answer about a setting is not what was asked for.
func (c *Client) verify(code byte, got uint32) {
	if c.unanswered[code] > 0 {
		c.unanswered[code]--
	}
	want := settingsOf(c.port)[code]
	stale := c.unanswered[code] > 0
	marking := c.port.NinthBit && code == setParity && got == parityValue(wire.MarkParity)
	if code == setParity {
		c.marking = marking
	}
	if got != want && !stale && !marking {
		c.addProblem(fmt.Sprintf("refuses %s: its port has %s", describe(code, want), describe(code, got)))
	}
}

func (c *Client) addProblem(text string) {
	if !slices.Contains(c.problems, text) {
		c.problems = append(c.problems, text)
	}
}
