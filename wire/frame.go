package wire

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Frame is the layout that all packets of a protocol share. On the line a packet is
//
//	Start, type, length, data, End, checksum
//
// The type and the length are one byte each, and the data is a command's parameters
// and payload. A frame needs a Length or an End; its other parts are optional.
type Frame struct {
	Start    string
	Length   bool // a byte after the type counts the data
	MaxData  int  // the most data that a packet can hold
	End      string
	Checksum Checksum // covers the bytes from the type to End, both included
}

// Checksum is the check value that ends a packet. The zero value means none.
type Checksum struct {
	Name string // for the reference page and for warnings
	Size int    // in bytes, which are sent low byte first
	Sum  func(covered []byte) uint32
}

// CRC16X25 is the CRC of X.25, HDLC and IrDA, which Crystalfontz displays use.
var CRC16X25 = Checksum{Name: "CRC-16", Size: 2, Sum: func(covered []byte) uint32 {
	const reversedPolynomial = 0x8408
	crc := uint16(math.MaxUint16)
	for _, b := range covered {
		crc ^= uint16(b)
		for range 8 {
			crc = crc>>1 ^ (crc&1)*reversedPolynomial
		}
	}
	return uint32(^crc)
}}

// Append encodes a packet of any type after dst. It is for answers and reports that
// have no row in a table; a row is encoded by [Command.Append].
func (f *Frame) Append(dst []byte, packetType byte, data []byte) ([]byte, error) {
	if len(data) > f.MaxData {
		return dst, fmt.Errorf("%d bytes of data are more than the limit of %d", len(data), f.MaxData)
	}
	out := append(append(dst, f.Start...), packetType)
	if f.Length {
		out = append(out, byte(len(data)))
	}
	out = append(append(out, data...), f.End...)
	if f.Checksum.Size > 0 {
		sum := f.Checksum.Sum(out[len(dst)+len(f.Start):])
		for i := range f.Checksum.Size {
			out = append(out, byte(sum>>(8*i)))
		}
	}
	if !f.Length { // only then can the data be mistaken for a part of the frame
		size, state := f.check(out[len(dst):])
		if state != packetValid || size != len(out)-len(dst) {
			return dst, fmt.Errorf("the data %s holds the start or the end of a packet", Notation(data))
		}
	}
	return out, nil
}

// headerSize counts the bytes before the data, and trailerSize those after it.
func (f *Frame) headerSize() int {
	if f.Length {
		return len(f.Start) + 2
	}
	return len(f.Start) + 1
}

func (f *Frame) trailerSize() int { return len(f.End) + f.Checksum.Size }

// packetState is what [Frame.check] finds at the start of some bytes.
type packetState uint8

const (
	packetIncomplete packetState = iota
	packetValid
	packetNoStart
	packetTooLong
	packetNoEnd
	packetInterrupted // by the Start of another
	packetBadChecksum
)

// check examines the packet at the start of p. Unless the packet is incomplete, size
// is how long it is or claims to be, which may be more than p holds.
func (f *Frame) check(p []byte) (size int, state packetState) {
	given := min(len(p), len(f.Start))
	if string(p[:given]) != f.Start[:given] {
		return len(p), packetNoStart
	}
	if len(p) < f.headerSize() {
		return 0, packetIncomplete
	}
	dataSize := int(p[f.headerSize()-1])
	if !f.Length {
		dataSize, state = f.findEnd(p[len(f.Start):])
		if state != packetValid {
			return f.headerSize() + dataSize, state
		}
	}
	size = f.headerSize() + dataSize + f.trailerSize()
	switch {
	case dataSize > f.MaxData:
		return size, packetTooLong
	case len(p) < size:
		return 0, packetIncomplete
	case !hasPrefix(p[size-f.trailerSize():], f.End):
		return size, packetNoEnd
	}
	if f.Checksum.Size > 0 {
		got, want := f.sums(p[:size])
		if got != want {
			return size, packetBadChecksum
		}
	}
	return size, packetValid
}

// findEnd returns the size of the data in a frame without a length. body begins with the type.
func (f *Frame) findEnd(body []byte) (dataSize int, state packetState) {
	for i := range body {
		switch {
		case i > 0 && hasPrefix(body[i:], f.End):
			return i - 1, packetValid
		case f.Start != "" && hasPrefix(body[i:], f.Start):
			return i - 1, packetInterrupted
		case i >= f.MaxData+len(f.End):
			return i, packetNoEnd
		}
	}
	return 0, packetIncomplete
}

func hasPrefix(p []byte, prefix string) bool {
	return len(p) >= len(prefix) && string(p[:len(prefix)]) == prefix
}

// sums returns the checksum that a whole packet has, and the one that it should have.
func (f *Frame) sums(packet []byte) (got, want uint32) {
	at := len(packet) - f.Checksum.Size
	for _, b := range slices.Backward(packet[at:]) {
		got = got<<8 | uint32(b)
	}
	mask := uint32(1)<<(8*f.Checksum.Size) - 1
	return got, f.Checksum.Sum(packet[len(f.Start):at]) & mask
}

// describeFault completes "the packet ...", given what check returned for p.
func (f *Frame) describeFault(p []byte, size int, state packetState) string {
	switch state {
	case packetNoStart:
		return "does not begin with " + Notation([]byte(f.Start))
	case packetTooLong:
		return fmt.Sprintf("gives its length as %d, but the limit is %d", p[f.headerSize()-1], f.MaxData)
	case packetNoEnd:
		return "lacks its closing " + Notation([]byte(f.End))
	case packetInterrupted:
		return "is cut short by the next packet"
	}
	got, want := f.sums(p[:size])
	digits := 2 * f.Checksum.Size
	return fmt.Sprintf("has the %s %0*Xh, but its bytes give %0*Xh", f.Checksum.Name, digits, got, digits, want)
}

// syntax returns a packet as a manual would print it, given the syntax of its data.
func (f *Frame) syntax(packetType string, data []string) string {
	parts := []string{Notation([]byte(f.Start)), Notation([]byte(packetType))}
	if f.Start == "" { // such protocols number their types
		parts[1] = fmt.Sprintf("0x%02X", packetType)
	}
	if f.Length {
		parts = append(parts, "length")
	}
	parts = append(append(parts, data...), Notation([]byte(f.End)), f.Checksum.Name)
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), " ")
}

// dataLimits returns how much data a packet of this command can have.
func (c *Command) dataLimits() (least, most int) {
	least, most = len(c.Params), len(c.Params)
	switch {
	case c.Payload != nil:
		return least + c.Payload.Min, most + c.Payload.Max
	case least > 0 && c.Params[least-1].Optional:
		least--
	}
	return least, most
}

// sizeFault says why a packet of this command cannot have n bytes of data, or returns "".
func (c *Command) sizeFault(n int) string {
	least, most := c.dataLimits()
	switch {
	case n >= least && n <= most:
		return ""
	case least == most:
		return fmt.Sprintf("has %d bytes of data, not %d", n, most)
	}
	return fmt.Sprintf("has %d bytes of data, not %d to %d", n, least, most)
}

// appendPacket replaces out[at:], which is the command's prefix and data, by its packet.
func (c *Command) appendPacket(out []byte, at int) ([]byte, error) {
	if c.frame == nil {
		return nil, fmt.Errorf("%s has a Type, but is in no table with a Frame", c.Name)
	}
	data := bytes.Clone(out[at+len(c.Prefix):])
	cause := c.sizeFault(len(data))
	if cause != "" {
		return nil, fmt.Errorf("%s: %s", c.Name, cause)
	}
	out, err := c.frame.Append(out[:at], c.Type[0], data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Name, err)
	}
	return out, nil
}

// addFrame checks the table's frame, and adds its Start to the trie.
func (t *Table) addFrame() {
	f := t.Frame
	limit := MaxCommand - f.headerSize() - f.trailerSize()
	if f.Length {
		limit = math.MaxUint8
	}
	if !f.Length && f.End == "" || f.MaxData < 1 || f.MaxData > limit {
		panic(fmt.Sprintf("wire: table %s: its frame needs a Length or an End, and a MaxData from 1 to %d",
			t.Name, limit))
	}
	t.packets, t.packetNode = map[byte]int{}, t.newNode()
	if f.Start != "" {
		t.link(&Command{Name: "the frame", Prefix: f.Start}, t.packetNode)
	}
}

func (t *Table) addPacket(index int, c *Command) {
	if t.Frame == nil || len(c.Type) != 1 {
		t.refuse(c, "needs a Type of one byte, and a table with a Frame")
	}
	_, taken := t.packets[c.Type[0]]
	_, most := c.dataLimits()
	switch {
	case taken:
		t.refuse(c, "has the Type of another packet")
	case most > t.Frame.MaxData || c.Payload != nil && c.Payload.Max < max(c.Payload.Min, 1):
		t.refuse(c, "needs data that fits the frame, and a Max for any Payload")
	case c.frame == nil:
		c.frame, c.Prefix = t.Frame, t.Frame.Start+c.Type
	case c.frame != t.Frame:
		t.refuse(c, "is already in a table with another Frame")
	}
	t.packets[c.Type[0]] = index
}
