package detect

import (
	"encoding/binary"
	"encoding/hex"
	"regexp"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/internal/text/lazy"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The foreign protocols that are known by name.
const (
	modbusRTU   = "Modbus RTU"
	modbusASCII = "Modbus ASCII"
	nmea        = "NMEA 0183"
	ansi        = "ANSI/VT100"
	receipt     = "ESC/POS for a receipt printer"
)

var (
	modbusLine = lazy.Regexp(`:((?:[0-9A-F]{2}){3,})\r?\n`)
	sentence   = lazy.Regexp(`[$!]([A-Z]{2}[A-Z0-9]{2,},[ -)+-~]*)\*([0-9A-Fa-f]{2})`)
	// Some displays have ESC [ and a letter too, so a number is required.
	controlSequence = lazy.Regexp(`\x1b\[\??[0-9;]+[A-Za-z]`)
	// Justification, emphasis, underline, print mode, character size and the cut.
	printerCommand = lazy.Regexp(`\x1b[aE-][\x00-\x02]|\x1b![\x00\x01\x08\x10\x18 08]|` +
		`\x1d![\x00\x01\x10\x11]|\x1dV[\x00\x01AB]`)
)

// foreignProtocol names the protocol that data is in, or returns "".
func foreignProtocol(data []byte) string {
	escapes := strings.Count(string(data), "\x1b")
	// A few sequences among many others are chance, or are meant for another device.
	const leastSequences, oneIn = 2, 4
	frequent := func(form *regexp.Regexp) bool {
		n := len(form.FindAllIndex(data, -1))
		return n >= leastSequences && n*oneIn >= escapes
	}
	fills := func(framed int) bool { return framed > 0 && framed*oneIn >= len(data) }
	switch {
	case fills(inRTUFrames(data)):
		return modbusRTU
	case fills(inLines(data, modbusLine(), hasLRC)):
		return modbusASCII
	case fills(inLines(data, sentence(), hasXOR)):
		return nmea
	case frequent(controlSequence()):
		return ansi
	case frequent(printerCommand()):
		return receipt
	}
	return ""
}

// explains reports whether bytes that look like a foreign protocol are normal for the table.
func (t *scoredTable) explains(protocol string, data []byte) bool {
	switch protocol {
	case receipt: // a display may pass receipts on to its printer
		return t.scorer.displaySelected
	case ansi: // a panel may have control sequences of its own
		sequences, known := controlSequence().FindAll(data, -1), 0
		for _, s := range sequences {
			token, n := wire.NewParser(t.scorer.table).Next(s)
			if token != nil && token.Kind == wire.Known && n == len(s) {
				known++
			}
		}
		return 2*known > len(sequences)
	}
	return false
}

// inLines returns how many bytes lie in lines that match form and have a valid checksum.
func inLines(data []byte, form *regexp.Regexp, valid func(match [][]byte) bool) (n int) {
	for _, match := range form.FindAllSubmatch(data, -1) {
		if valid(match) {
			n += len(match[0])
		}
	}
	return n
}

func hasLRC(match [][]byte) bool {
	frame, _ := hex.DecodeString(string(match[1])) // the pattern has checked the digits
	var total byte
	for _, b := range frame {
		total += b
	}
	return total == 0
}

func hasXOR(match [][]byte) bool {
	var check byte
	for _, b := range match[1] {
		check ^= b
	}
	return strings.EqualFold(hex.EncodeToString([]byte{check}), string(match[2]))
}

// inRTUFrames returns how many bytes lie in frames with a right CRC. A capture has
// lost the pauses between frames, so each length that a frame may have is tried.
func inRTUFrames(data []byte) (n int) {
	for len(data) > 0 {
		length := rtuFrame(data)
		n += length
		data = data[max(length, 1):]
	}
	return n
}

// rtuFrame returns the length of the frame that data begins with, or 0.
func rtuFrame(data []byte) int {
	const (
		lastFunction = 24
		crcSize      = 2
		exception    = 5
		fixed        = 8 // a request to read, or to write one value, and a write's answer
		// Where the answer to a read, and a request to write many, have their byte count.
		readCountAt, writeCountAt = 2, 6
	)
	if len(data) < exception || data[1]&^topBit == 0 || data[1]&^topBit > lastFunction {
		return 0
	}
	lengths := []int{exception, fixed}
	for _, at := range []int{readCountAt, writeCountAt} {
		if at < len(data) {
			lengths = append(lengths, at+1+int(data[at])+crcSize)
		}
	}
	i := slices.IndexFunc(lengths, func(n int) bool {
		return n <= len(data) && modbusCRC(data[:n-crcSize]) == binary.LittleEndian.Uint16(data[n-crcSize:])
	})
	if i < 0 {
		return 0
	}
	return lengths[i]
}

func modbusCRC(data []byte) uint16 {
	const polynomial, bitsInByte = 0xA001, 8
	crc := ^uint16(0)
	for _, b := range data {
		crc ^= uint16(b)
		for range bitsInByte {
			crc = crc>>1 ^ polynomial*(crc&1)
		}
	}
	return crc
}
