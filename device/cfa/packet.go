package cfa

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// frame has the 635's limit. The 633's is 18 bytes, and its commands refuse more.
var frame = &wire.Frame{Length: true, MaxData: 22, Checksum: wire.CRC16X25}

// The two high bits of a packet's type say what it is, and the others name the command ("Packet structure").
const (
	commandBits = 0x3F
	answerBits  = 0x40
	errorBits   = 0xC0

	keyReport = 0x80
	fanReport = 0x81
)

// A packet has its type and length before the data, and its CRC after it.
const headerSize, crcSize = 2, 2

func packet(packetType byte, data ...byte) []byte {
	p, _ := frame.Append(nil, packetType, data) // no answer or report is too long
	return p
}

// packetSize returns the size of the valid packet at the start of p, or 0 if there is none. If more bytes may yet
// make one, it reports that it is incomplete.
func packetSize(p []byte) (size int, incomplete bool) {
	if len(p) < headerSize {
		return 0, true
	}
	length := int(p[1])
	size = headerSize + length + crcSize
	switch {
	case length > frame.MaxData:
		return 0, false
	case len(p) < size:
		return 0, true
	case !bytes.Equal(p[:size], packet(p[0], p[headerSize:size-crcSize]...)):
		return 0, false
	}
	return size, false
}

// readReply implements [device.Drive.ReadReply].
func readReply(sent, received []byte) (device.Reply, int) {
	size, incomplete := packetSize(received)
	switch {
	case incomplete:
		return device.Report, 0
	case size == 0:
		return device.Report, 1 // the next packet may begin at any byte
	case sent != nil && received[0] == sent[0]|answerBits:
		return device.Accepted, size
	case sent != nil && received[0] == sent[0]|errorBits:
		return device.Refused, size
	}
	return device.Report, size
}
