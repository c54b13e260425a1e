// Package rfc2217 implements both ends of the Telnet Com Port Control Option, which
// carries a serial port's data, settings and modem lines over TCP. [Client] and [Server]
// are state machines with no I/O, and package line connects them to a socket. How the
// input is split into reads affects only where runs of data are cut.
package rfc2217

import "bytes"

// These are Telnet's commands (RFC 854).
const (
	se   = 240
	sb   = 250
	will = 251
	wont = 252
	do   = 253
	dont = 254
	iac  = 255
)

// We agree to these options, in both directions. All others are refused.
const (
	binaryOption    = 0  // RFC 856
	noGoAheadOption = 3  // RFC 858
	comPortOption   = 44 // RFC 2217
)

// maxSubnegotiation is far more than any command needs, except a signature. A longer one is skipped.
const maxSubnegotiation = 256

type state uint8

const (
	inData state = iota
	afterIAC
	afterVerb
	inSub
	afterSubIAC
)

// An optionState is the state of an option at one end. We never ask to switch one off, so
// three of the states of RFC 1143 are enough to prevent negotiation loops.
type optionState uint8

const (
	off optionState = iota
	asked
	on
)

// A telnet is the Telnet layer that both ends share. It always treats data as binary.
type telnet struct {
	state        state
	verb         byte
	sub          []byte
	ours, theirs [comPortOption + 1]optionState
	negotiated   bool // the other end has sent a negotiation
	suspended    bool
	out          []byte
}

// Output returns the bytes to send since the last call. They need no escaping.
func (t *telnet) Output() []byte {
	out := t.out
	t.out = nil
	return out
}

// Suspended reports whether the other end has asked us to send nothing for now.
func (t *telnet) Suspended() bool { return t.suspended }

// Escape appends data to dst with each FFh doubled.
func Escape(dst, data []byte) []byte {
	for {
		i := bytes.IndexByte(data, iac)
		if i < 0 {
			return append(dst, data...)
		}
		dst, data = append(append(dst, data[:i+1]...), iac), data[i+1:]
	}
}

// next reads a run of data, or one byte of anything else, from in, which must not be
// empty. At the last byte of a com port command, it returns that command.
func (t *telnet) next(in []byte) (data, command []byte, n int) {
	b := in[0]
	switch t.state {
	case inData:
		if b != iac {
			data, _, _ = bytes.Cut(in, []byte{iac})
			return data, nil, len(data)
		}
		t.state = afterIAC
	case afterIAC:
		t.state = inData
		switch {
		case b == iac:
			return in[:1], nil, 1
		case b < se: // not a command, so the sender does not escape FFh
			return []byte{iac}, nil, 0
		case b == sb:
			t.state, t.sub = inSub, t.sub[:0]
		case b >= will:
			t.state, t.verb = afterVerb, b
		}
	case afterVerb:
		t.state = inData
		t.negotiate(b)
	case inSub:
		if b == iac {
			t.state = afterSubIAC
		} else {
			t.collect(b)
		}
	case afterSubIAC:
		switch b {
		case iac:
			t.state = inSub
			t.collect(b)
		case se:
			t.state = inData
			if len(t.sub) > 1 && len(t.sub) <= maxSubnegotiation && t.sub[0] == comPortOption {
				command = t.sub[1:]
			}
		default: // another command aborts the subnegotiation
			t.state = afterIAC
			return nil, nil, 0
		}
	}
	return nil, command, 1
}

func (t *telnet) collect(b byte) {
	if len(t.sub) <= maxSubnegotiation {
		t.sub = append(t.sub, b)
	}
}

// negotiate handles WILL, WONT, DO or DONT. It replies only to a request for a change,
// since replying to a reply would loop.
func (t *telnet) negotiate(option byte) {
	t.negotiated = true
	side, yes, no := &t.ours, byte(will), byte(wont)
	if t.verb == will || t.verb == wont {
		side, yes, no = &t.theirs, do, dont
	}
	wanted := t.verb == will || t.verb == do
	switch {
	case option != binaryOption && option != noGoAheadOption && option != comPortOption:
		if wanted {
			t.out = append(t.out, iac, no, option)
		}
	case wanted:
		if side[option] == off {
			t.out = append(t.out, iac, yes, option)
		}
		side[option] = on
	default:
		if side[option] == on {
			t.out = append(t.out, iac, no, option)
		}
		side[option] = off
	}
}

// ask sends WILL or DO, unless that option is already on or has been asked for.
func (t *telnet) ask(verb, option byte) {
	side := &t.ours
	if verb == do {
		side = &t.theirs
	}
	if side[option] == off {
		side[option] = asked
		t.out = append(t.out, iac, verb, option)
	}
}

func (t *telnet) askForBinary() {
	t.ask(will, binaryOption)
	t.ask(do, binaryOption)
}
