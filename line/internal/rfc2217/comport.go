package rfc2217

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// These are the client's commands (RFC 2217, sections 2 to 5). The server's codes add fromServer.
const (
	signature = iota
	setBaudRate
	setDataSize
	setParity
	setStopSize
	setControl
	notifyLineState
	notifyModemState
	suspendFlow
	resumeFlow
	setLineStateMask
	setModemStateMask
	purgeData

	fromServer = 100
)

// These are the values of setControl (section 3).
const (
	askFlow = iota
	noFlow
	xonFlow
	hardwareFlow
	askBreak
	breakOn
	breakOff
	askDTR
	dtrOn
	dtrOff
	askRTS
	rtsOn
	rtsOff
	askInboundFlow
	noInboundFlow
	xonInboundFlow
	hardwareInboundFlow
	dcdFlow
	dtrInboundFlow
	dsrFlow
)

// These are the values of purgeData that include the transmit buffer (section 3).
const (
	purgeTransmit = 2
	purgeBoth     = 3
)

// These are the bits of the modem state (section 4).
const (
	ctsChanged = 1 << 0
	cts        = 1 << 4
	dsr        = 1 << 5
	carrier    = 1 << 7
	allSignals = 0xFF
)

const (
	minDataSize    = 5
	maxDataSize    = 8
	oneAndAHalf    = 3 // as a stop size
	baudRateLength = 4
)

// parities lists the values of setParity, from 1.
var parities = []wire.Parity{wire.NoParity, wire.OddParity, wire.EvenParity, wire.MarkParity, wire.SpaceParity}

func parityValue(p wire.Parity) uint32 { return uint32(slices.Index(parities, p) + 1) }

// settings holds the values of setBaudRate to setStopSize, by command. 0 is unset.
type settings [setStopSize + 1]uint32

func settingsOf(p wire.Port) settings {
	s := settings{
		setBaudRate: uint32(p.Baud),
		setDataSize: uint32(p.Format.DataBits),
		setParity:   parityValue(p.Format.Parity),
		setStopSize: uint32(p.Format.StopBits),
	}
	if p.NinthBit {
		s[setParity] = parityValue(wire.SpaceParity)
	}
	return s
}

func readSetting(code byte, value []byte) (uint32, bool) {
	if code == setBaudRate {
		if len(value) < baudRateLength {
			return 0, false
		}
		return binary.BigEndian.Uint32(value), true
	}
	if len(value) == 0 {
		return 0, false
	}
	return uint32(value[0]), true
}

func settingBytes(code byte, value uint32) []byte {
	if code == setBaudRate {
		return binary.BigEndian.AppendUint32(nil, value)
	}
	return []byte{byte(value)}
}

func describe(code byte, value uint32) string {
	switch {
	case code == setBaudRate:
		return fmt.Sprint(value, " baud")
	case code == setDataSize:
		return fmt.Sprint(value, " data bits")
	case code == setStopSize && value == oneAndAHalf:
		return "stop bits 1.5"
	case code == setStopSize:
		return fmt.Sprint("stop bits ", value)
	case value == 0 || value > uint32(len(parities)):
		return "an unknown parity"
	}
	return []string{"no", "odd", "even", "mark", "space"}[value-1] + " parity"
}

func appendCommand(dst []byte, code byte, value ...byte) []byte {
	return append(Escape(append(dst, iac, sb, comPortOption, code), value), iac, se)
}
