package qterm

import (
	"bytes"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/qdata"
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

	data     response // what its queries have returned
	stored   bool     // it has written the user area, so its response waits for the result
	answered bool     // there was a query, even if it returned nothing
	warned   bool     // of its refusal

	response response // waits for the response delay
	delay    *device.Timer
}

// response is the bytes that answer a packet.
type response struct {
	bytes []byte
	// The bytes from entryStart to entryEnd are an entry, which stroke has ended.
	stroke               device.Stroke
	entryStart, entryEnd int
}

func (p *packet) isOurs() bool { return p.state == executing || p.state == refusing }

func (f *firmware) eop() byte { return byte(f.params[qdata.EOP]) }

func (f *firmware) receivePacket(p []byte) int {
	if f.packet.state == betweenPackets {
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
	p.state, p.broadcast, p.answered, p.warned, p.stored = executing, broadcast, false, false, false
	p.data = response{bytes: p.data.bytes[:0]}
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

func (f *firmware) addToResponse(data []byte) {
	switch p := &f.packet; {
	case !p.isOurs():
		f.board.Warn(device.Ignored, "a string's query has no packet to be answered in; ignored")
	case p.broadcast:
		f.board.Warn(device.Ignored, "a broadcast gets no response; the answer is dropped")
	case len(p.data.bytes)+len(data) > maxHeldBytes:
		f.board.Warn(device.Overflow, "an answer is lost: a response holds %d bytes", maxHeldBytes)
	default:
		p.data.bytes, p.answered = append(p.data.bytes, data...), true
	}
}

func (f *firmware) addEntry(e entry) {
	r := &f.packet.data
	r.stroke, r.entryStart = e.stroke, len(r.bytes)
	f.addToResponse(e.text)
	r.entryEnd = len(r.bytes)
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
	case p.stored:
		f.board.AwaitStore(func() { f.respond(p.data) })
	case p.answered:
		f.respond(p.data)
	case !f.on(qdata.Acknowledge):
	case refused:
		f.respond(response{bytes: append(p.data.bytes, wire.NAK)})
	default:
		f.respond(response{bytes: append(p.data.bytes, wire.ACK)})
	}
	if !refused {
		f.startEditBuffer()
	}
	f.play()
}

func (f *firmware) respond(r response) {
	p := &f.packet
	f.sendResponse() // one that a hasty host has not waited for
	r.bytes = append(append(p.response.bytes, r.bytes...), f.eop())
	p.response, p.data.stroke = r, device.Stroke{}
	if delay := f.params[qdata.ResponseDelay]; delay > 0 && f.mode == modeMultidrop {
		p.delay.Start(time.Duration(delay) * time.Millisecond)
		return
	}
	f.sendResponse()
}

func (f *firmware) sendResponse() {
	f.packet.delay.Stop()
	r := &f.packet.response
	f.transmit(r.bytes[:r.entryStart]...)
	f.transmitKey(r.stroke, r.bytes[r.entryStart:r.entryEnd]...)
	f.transmit(r.bytes[r.entryEnd:]...)
	*r = response{bytes: r.bytes[:0]}
}
