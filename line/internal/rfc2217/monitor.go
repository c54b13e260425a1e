package rfc2217

import (
	"errors"
	"fmt"

	"github.com/faceplate-hmi/faceplate/wire"
)

// lineErrors is the parity error, framing error and break bits of the line state (section 4).
const lineErrors = 1<<2 | 1<<3 | 1<<4

// Monitor is a client that only receives. Unlike [Client], it leaves DTR and RTS alone, asks how
// the port is set before it changes anything, and asks to be told of line errors.
type Monitor struct {
	telnet
	found, wanted, actual settings
	unanswered            settings // for each command, how many answers are outstanding
	foundXON              bool     // the port had XON/XOFF flow control
	markNext              bool
}

// NewMonitor returns a monitor whose Output opens the negotiation.
func NewMonitor() *Monitor {
	m := &Monitor{}
	m.ask(will, comPortOption)
	m.askForBinary()
	return m
}

// Waiting reports whether an answer from the server is outstanding.
func (m *Monitor) Waiting() bool { return m.ours[comPortOption] == asked || m.unanswered != settings{} }

// Configure sets the server's port. It must not be called before Waiting has once been false.
func (m *Monitor) Configure(port wire.Port) { m.set(settingsOf(port)) }

// Restore sets the port as it was found.
func (m *Monitor) Restore() {
	if m.foundXON {
		m.out = appendCommand(m.out, setControl, xonFlow)
	}
	m.set(m.found)
}

// Err returns what the server has refused, once it is not Waiting. The text completes a sentence
// that begins with the server's name.
func (m *Monitor) Err() error {
	if m.ours[comPortOption] != on {
		return errors.New("refuses RFC 2217, " + noControl)
	}
	for code := byte(setBaudRate); code <= setStopSize; code++ {
		if want, got := m.wanted[code], m.actual[code]; want != 0 && want != got {
			return fmt.Errorf("refuses %s: its port has %s", describe(code, want), describe(code, got))
		}
	}
	return nil
}

// set sends each setting. One that is 0 is a question (section 3).
func (m *Monitor) set(wanted settings) {
	m.wanted = wanted
	for code := byte(setBaudRate); code <= setStopSize; code++ {
		m.unanswered[code]++
		m.out = appendCommand(m.out, code, settingBytes(code, wanted[code])...)
	}
}

// Next is like [Server.Next]. RFC 2217 does not tie a line error to a byte, so the first byte
// after the report of one is marked.
func (m *Monitor) Next(in []byte) (wire.Chunk, int) {
	before := m.ours[comPortOption]
	data, command, n := m.next(in)
	if before == asked && m.ours[comPortOption] == on {
		m.out = appendCommand(m.out, setLineStateMask, lineErrors)
		m.out = appendCommand(m.out, setControl, askFlow)
		m.set(settings{})
	}
	if len(command) > 1 {
		m.execute(command[0]-fromServer, command[1:])
	}
	if m.markNext && len(data) > 0 {
		m.markNext = false
		return wire.Chunk{Data: data[:1], Marked: true}, n - len(data[1:])
	}
	return wire.Chunk{Data: data}, n
}

func (m *Monitor) execute(code byte, value []byte) {
	switch code {
	case setBaudRate, setDataSize, setParity, setStopSize:
		got, ok := readSetting(code, value)
		if !ok || m.unanswered[code] == 0 {
			return
		}
		m.unanswered[code]--
		m.actual[code] = got
		if m.wanted == (settings{}) {
			m.found[code] = got
		}
	case setControl:
		// With XON/XOFF, the port would swallow those two bytes, and might send them.
		if value[0] == xonFlow && m.wanted == (settings{}) && !m.foundXON {
			m.foundXON = true
			m.out = appendCommand(m.out, setControl, noFlow)
		}
	case notifyLineState:
		m.markNext = m.markNext || value[0]&lineErrors != 0
	}
}
