package qterm

import (
	"bytes"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// These label the framing bytes of a packet in a trace. The rules for tap look for them.
const (
	labelAddress = "address"
	labelEnd     = "end of packet"
)

// packetState says what the terminal does with the host's next bytes (IV 4.3, 4.4).
type packetState int

const (
	betweenPackets packetState = iota
	executing
	refusing // The packet arrived in EDIT mode.
	skipping // The packet is for another unit.
)

// packet is the state of reception in block and multidrop mode.
type packet struct {
	unit      int // This is the terminal's own address.
	state     packetState
	address   []byte // These are the address digits received so far.
	broadcast bool
	offset    int64 // The packet began at this offset in the host's bytes.
	// ownDescription and otherDescription describe an unfinished packet in a warning. They
	// are built once, since UnfinishedFrame is called after every read.
	ownDescription, otherDescription string

	answered bool // The packet held a query, even if its answer is empty.
	warned   bool // The warning that the packet is refused has been raised.

	next  *response // This is the response to the present packet.
	due   *response // This is a finished response that waits for the delay timer.
	delay *device.Timer
}

// isOurs reports whether a packet for this unit, or a broadcast, is being received.
func (p *packet) isOurs() bool { return p.state == executing || p.state == refusing }

// eop returns the byte that ends a packet.
func (f *firmware) eop() byte { return byte(f.params[qdata.EOP]) }

// receivePacket is Receive for block and multidrop mode.
func (f *firmware) receivePacket(p []byte) int {
	if f.packet.state == betweenPackets {
		if !f.mayBeginPacket() {
			return 0
		}
		if len(f.packet.address) == 0 {
			f.packet.offset = f.board.Offset()
		}
		if f.mode == modeMultidrop {
			f.receiveAddress(p[:1])
			return 1
		}
		f.beginPacket(false)
	}
	// Search only a short way for the EOP, or a long packet would be scanned again for each command.
	const lookAhead = 256
	data, _, _ := bytes.Cut(p[:min(len(p), lookAhead)], []byte{f.eop()})
	switch {
	case len(data) == 0:
		f.host.Flush("the packet ends")
		f.board.TraceData(labelEnd, p[:1])
		f.endPacket()
		return 1
	case f.packet.state == skipping:
		f.board.TraceData("for another unit", data)
		return len(data)
	case f.packet.state == refusing:
		return f.refuse(data)
	}
	return f.step(f.host, data)
}

// UnfinishedFrame implements [device.FrameHandler]. Any unfinished packet counts, even another
// unit's, because the next packet would be taken as part of it.
func (f *firmware) UnfinishedFrame() (offset int64, description string, open bool) {
	p := &f.packet
	switch {
	case p.isOurs():
		return p.offset, p.ownDescription, true
	case p.state == skipping:
		return p.offset, p.otherDescription, true
	case len(p.address) > 0:
		return p.offset, "the packet waits for the second digit of its address", true
	}
	return 0, "", false
}

// receiveAddress handles one byte of the two-digit address that begins a multidrop packet.
func (f *firmware) receiveAddress(digit []byte) {
	p := &f.packet
	if digit[0] == f.eop() {
		f.board.TraceData(labelEnd, digit)
		// A lone ACK or NAK is another unit's response, and no fault.
		if len(p.address) > 0 && p.address[0] != wire.ACK && p.address[0] != wire.NAK {
			f.board.Warn(device.Unfinished, "the packet ends inside its address, after %s; ignored",
				wire.Notation(p.address))
		}
		p.address = p.address[:0]
		return
	}
	f.board.TraceData(labelAddress, digit)
	p.address = append(p.address, digit[0])
	if len(p.address) < qtermcmd.AddressDigits {
		return
	}
	address, err := strconv.ParseUint(string(p.address), 10, 8)
	switch {
	case err != nil:
		f.board.Warn(device.Ignored, "a multidrop packet begins with two digits, not %s; ignored",
			wire.Notation(p.address))
		p.state = skipping
	case address == qtermcmd.Broadcast || int(address) == p.unit:
		f.beginPacket(address == qtermcmd.Broadcast)
	default:
		p.state = skipping
	}
	p.address = p.address[:0]
}

func (f *firmware) beginPacket(broadcast bool) {
	p := &f.packet
	p.state, p.broadcast, p.answered, p.warned = executing, broadcast, false, false
	if p.next.unsaved > 0 { // Pending writes still refer to the old response, so it cannot be reused.
		p.next = &response{}
	}
	*p.next = response{bytes: p.next.bytes[:0]}
	if f.edit.active {
		p.state = refusing
	}
}

// refuse consumes part of a packet that arrived in EDIT mode. Only ESC q is executed (IV
// 4.3.3).
func (f *firmware) refuse(data []byte) int {
	t, n := f.host.Next(data)
	switch {
	case t == nil:
	case t.Command == qtermcmd.QueryBuffer:
		f.host.Execute(t)
	case !f.packet.warned:
		f.packet.warned = true
		f.board.Warn(device.Ignored,
			"the packet is not executed: the terminal is in EDIT mode until a key sends the end of packet")
	}
	return n
}

// endPacket sends the response (IV 4.3.2), moves the edit buffer to the cursor (IV 4.3.3) and
// runs the keys that have waited.
func (f *firmware) endPacket() {
	p := &f.packet
	ours, refused := p.isOurs(), p.state == refusing
	p.state = betweenPackets
	if !ours {
		return
	}
	switch {
	case p.broadcast:
	case p.answered:
		f.respond()
	case !f.on(qdata.Acknowledge):
	case refused:
		p.next.bytes = append(p.next.bytes, wire.NAK)
		f.respond()
	default:
		p.next.bytes = append(p.next.bytes, wire.ACK)
		f.respond()
	}
	if !refused {
		f.restartEditBuffer()
	}
	f.play()
}
