package rfc2217

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/faceplate-hmi/faceplate/wire"
)

const serverName = "Faceplate"

// Server acts as a remote serial port that has a null-modem cable to a local port. It
// sends nothing until the client negotiates, so a raw TCP client sees only data.
type Server struct {
	telnet
	local     wire.Port
	set       settings       // what the client has set
	controls  map[uint8]byte // each control's state, keyed by the value that queries it
	modemMask byte
	localRTS  bool
	announced bool // the first modem state has been sent
	purged    bool
}

// NewServer returns a server whose port is set like local until the client changes it.
func NewServer(local wire.Port) *Server {
	return &Server{
		local: local, modemMask: allSignals, localRTS: true,
		controls: map[uint8]byte{
			askFlow: noFlow, askBreak: breakOff, askDTR: dtrOn, askRTS: rtsOn, askInboundFlow: noInboundFlow,
		},
	}
}

// Configure changes the local port.
func (s *Server) Configure(local wire.Port) { s.local = local }

// SetRTS sets the local RTS, which is the client's CTS.
func (s *Server) SetRTS(ready bool) {
	changed := s.localRTS != ready
	s.localRTS = ready
	if state := (s.modemState() | ctsChanged) & s.modemMask; changed && s.announced && state != 0 {
		s.answer(notifyModemState, state)
	}
}

// CTS reports whether the client's RTS is on. Hardware flow control keeps it on.
func (s *Server) CTS() bool {
	return s.controls[askRTS] == rtsOn || s.controls[askInboundFlow] == hardwareInboundFlow
}

// ObeysXOFF reports whether the client has asked its port to stop at an XOFF.
func (s *Server) ObeysXOFF() bool { return s.controls[askFlow] == xonFlow }

// Purged reports whether the client has purged the transmit buffer. That is the last
// step of pyserial's open, which discards all that it has received before.
func (s *Server) Purged() bool { return s.purged }

// Port returns what the client has set. Baud and Format are zero until it sets
// them. 1.5 stop bits count as 2.
func (s *Server) Port() wire.Port {
	p := wire.Port{Baud: int(s.set[setBaudRate])}
	if s.set[setDataSize]|s.set[setParity]|s.set[setStopSize] != 0 {
		p.Format = wire.Format{
			DataBits: int(s.setting(setDataSize)),
			Parity:   parities[s.setting(setParity)-1],
			StopBits: min(int(s.setting(setStopSize)), 2),
		}
	}
	return p
}

// Next reads from in, which must not be empty, and returns any data and how
// many bytes it took. The data may be part of in.
func (s *Server) Next(in []byte) (wire.Chunk, int) {
	negotiated := s.negotiated
	data, command, n := s.next(in)
	if s.negotiated && !negotiated {
		s.askForBinary()
		s.ask(do, comPortOption)
	}
	if !s.announced && s.theirs[comPortOption] == on {
		s.announced = true // pyserial cannot read CTS until it has received this
		s.answer(notifyModemState, s.modemState()&s.modemMask)
	}
	if command != nil {
		s.execute(command[0], command[1:])
	}
	if len(data) == 0 || !s.local.NinthBit && !s.local.ParityErrors {
		return wire.Chunk{Data: data}, n
	}
	marked, end := s.marks(data[0]), 1
	for end < len(data) && s.marks(data[end]) == marked {
		end++
	}
	return wire.Chunk{Data: data[:end], Marked: marked}, n - len(data[end:])
}

// marks reports whether the local port would see a ninth bit or a parity error on b, given
// the parity that the client has set.
func (s *Server) marks(b byte) bool {
	sent, ok := parityBit(b, parities[s.setting(setParity)-1], int(s.setting(setDataSize)))
	if s.local.NinthBit {
		return sent
	}
	expected, checked := parityBit(b, s.local.Format.Parity, s.local.Format.DataBits)
	return ok && checked && sent != expected
}

func parityBit(b byte, p wire.Parity, dataBits int) (set, exists bool) {
	odd := bits.OnesCount8(b<<(maxDataSize-dataBits))%2 == 1
	return p == wire.MarkParity || p == wire.EvenParity && odd || p == wire.OddParity && !odd, p != wire.NoParity
}

func (s *Server) setting(code byte) uint32 { return cmp.Or(s.set[code], settingsOf(s.local)[code]) }

func (s *Server) modemState() byte {
	if s.localRTS {
		return carrier | dsr | cts
	}
	return carrier | dsr
}

func (s *Server) answer(code byte, value ...byte) {
	s.out = appendCommand(s.out, code+fromServer, value...)
}

func (s *Server) execute(code byte, value []byte) {
	switch code {
	case signature:
		if len(value) == 0 { // a command with text is the client's own signature, not a query
			s.answer(code, []byte(serverName)...)
		}
	case setBaudRate, setDataSize, setParity, setStopSize:
		if v, ok := readSetting(code, value); ok && isValid(code, v) {
			s.set[code] = v
		}
		s.answer(code, settingBytes(code, s.setting(code))...)
	case notifyLineState:
		s.answer(code, 0)
	case notifyModemState: // pyserial polls with this
		s.answer(code, s.modemState()&s.modemMask)
	case suspendFlow, resumeFlow:
		s.suspended = code == suspendFlow
	}
	if len(value) == 0 {
		return
	}
	switch code {
	case setControl:
		s.control(value[0])
	case setModemStateMask:
		s.modemMask = value[0]
		s.answer(code, value[0])
	case purgeData: // this port has no buffers
		s.purged = s.purged || value[0] == purgeTransmit || value[0] == purgeBoth
		s.answer(code, value[0])
	case setLineStateMask: // this port has no line errors
		s.answer(code, value[0])
	}
}

// isValid reports whether v is a value to set. 0 is not, since it queries the current value.
func isValid(code byte, v uint32) bool {
	lowest := settings{setBaudRate: 1, setDataSize: minDataSize, setParity: 1, setStopSize: 1}
	highest := settings{
		setBaudRate: math.MaxInt32, setDataSize: maxDataSize,
		setParity: uint32(len(parities)), setStopSize: oneAndAHalf,
	}
	return v >= lowest[code] && v <= highest[code]
}

func (s *Server) control(value byte) {
	var question byte
	switch value {
	case noFlow, xonFlow, hardwareFlow: // these set both directions
		s.controls[askInboundFlow] = value - noFlow + noInboundFlow
		question = askFlow
	case askFlow, dcdFlow, dsrFlow:
		question = askFlow
	case askBreak, breakOn, breakOff:
		question = askBreak
	case askDTR, dtrOn, dtrOff:
		question = askDTR
	case askRTS, rtsOn, rtsOff:
		question = askRTS
	case askInboundFlow, noInboundFlow, xonInboundFlow, hardwareInboundFlow, dtrInboundFlow:
		question = askInboundFlow
	default:
		return
	}
	if value != question {
		s.controls[question] = value
	}
	s.answer(setControl, s.controls[question])
}
