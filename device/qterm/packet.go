package qterm

import (
	"bytes"
	"strconv"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// packetState is how far the host has come in a packet (IV 4.3, 4.4).
type packetState int

const (
	betweenPackets packetState = iota
	executing
	refusing // it came in EDIT mode
	skipping // it is another unit's
)

type packet struct {
	unit      int // the terminal's address
	state     packetState
	address   []byte
	broadcast bool
	offset    int64 // of its first byte
	// oursWaits and otherWaits are the texts for an unfinished packet. They are built once,
	// since UnfinishedFrame is called after every read.
	oursWaits, otherWaits string

	answered bool // there was a query, even if it returned nothing
	warned   bool // of its refusal

	next  *response // to this packet
	due   *response // waits for the response delay
	delay *device.Timer
}

func (p *packet) isOurs() bool { return p.state == executing || p.state == refusing }

func (f *firmware) eop() byte { return byte(f.params[qdata.EOP]) }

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
	// A short look ahead keeps a long packet from being searched at each command.
	const lookAhead = 256
	data, _, _ := bytes.Cut(p[:min(len(p), lookAhead)], []byte{f.eop()})
	switch {
	case len(data) == 0:
		f.host.Flush("the packet ends")
		f.board.TraceData("end of packet", p[:1])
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

// UnfinishedFrame implements [device.FrameHandler]. Keys wait for the end of a packet too.
func (f *firmware) UnfinishedFrame() (offset int64, waiting string, open bool) {
	p := &f.packet
	switch {
	case p.isOurs():
		return p.offset, p.oursWaits, true
	case p.state == skipping:
		return p.offset, p.otherWaits, true
	case len(p.address) > 0:
		return p.offset, "the packet waits for the second digit of its address", true
	}
	return 0, "", false
}

func (f *firmware) receiveAddress(digit []byte) {
	p := &f.packet
	if digit[0] == f.eop() {
		f.board.TraceData("end of packet", digit)
		if len(p.address) > 0 && p.address[0] != wire.ACK && p.address[0] != wire.NAK { // another unit's response
			f.board.Warn(device.Unfinished, "the packet ends inside its address, after %s; ignored", wire.Notation(p.address))
		}
		p.address = p.address[:0]
		return
	}
	f.board.TraceData("address", digit)
	if p.address = append(p.address, digit[0]); len(p.address) < qtermcmd.AddressDigits {
		return
	}
	switch address, err := strconv.ParseUint(string(p.address), 10, 8); {
	case err != nil:
		f.board.Warn(device.Ignored, "a multidrop packet begins with two digits, not %s; ignored", wire.Notation(p.address))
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
	if p.next.unsaved > 0 { // its writes still refer to it
		p.next = &response{}
	}
	*p.next = response{bytes: p.next.bytes[:0]}
	if f.edit.active {
		p.state = refusing
	}
}

// refuse executes nothing of a packet but the query of the buffer (IV 4.3.3).
func (f *firmware) refuse(data []byte) int {
	t, n := f.host.Next(data)
	switch {
	case t == nil:
	case t.Command == qtermcmd.QueryBuffer:
		f.host.Execute(t)
	case !f.packet.warned:
		f.packet.warned = true
		f.board.Warn(device.Ignored, "the packet is not executed: the terminal is in EDIT mode until a key sends the end of packet")
	}
	return n
}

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
