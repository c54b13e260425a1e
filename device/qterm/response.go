package qterm

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

// A host that begins its next packet within this time is not waiting for responses.
const pipelineGap = 5 * time.Millisecond

// response is the bytes that answer a packet, without the EOP (IV 4.3.2).
type response struct {
	bytes []byte
	// The bytes from entryStart to entryEnd are an entry, which stroke has ended.
	stroke               device.Stroke
	entryStart, entryEnd int
	dropped              bool // the entry is not to be sent after all

	unsaved int           // the packet's writes to the EEPROM that have no result yet
	waiting bool          // for those alone
	since   time.Duration // when it began to wait
}

func (f *firmware) addToResponse(data []byte) {
	switch p := &f.packet; {
	case !p.isOurs():
		f.board.Warn(device.Ignored, "a string's query has no packet to be answered in; ignored")
	case p.broadcast:
		f.board.Warn(device.Ignored, "a broadcast gets no response; the answer is dropped")
	case len(p.next.bytes)+len(data) > maxHeldBytes:
		f.board.Warn(device.Overflow, "an answer is lost: a response holds %d bytes", maxHeldBytes)
	default:
		p.next.bytes, p.answered = append(p.next.bytes, data...), true
	}
}

func (f *firmware) addEntry(e entry) {
	r := f.packet.next
	r.stroke, r.entryStart = e.stroke, len(r.bytes)
	f.addToResponse(e.text)
	r.entryEnd = len(r.bytes)
}

// respond follows the end of a packet, or else the result of its last write.
func (f *firmware) respond() {
	p := &f.packet
	p.next.waiting = p.next.unsaved > 0
	if p.next.waiting {
		p.next.since = f.board.Now()
		return
	}
	f.sendResponse() // one that a hasty host has not waited for
	p.due, p.next = p.next, p.due
	p.due.bytes = append(p.due.bytes, f.eop())
	if delay := f.params[qdata.ResponseDelay]; delay > 0 && f.mode == modeMultidrop {
		p.delay.Start(time.Duration(delay) * time.Millisecond)
		return
	}
	f.sendResponse()
}

func (f *firmware) sendResponse() {
	f.packet.delay.Stop()
	r := f.packet.due
	f.transmit(r.bytes[:r.entryStart]...)
	if !r.dropped {
		f.transmitKey(r.stroke, r.bytes[r.entryStart:r.entryEnd]...)
	}
	f.transmit(r.bytes[r.entryEnd:]...)
	*r = response{bytes: r.bytes[:0]}
}

// mayBeginPacket deals with a response that still waits for the disk. On a bus it
// is given up once the host has moved on, or it would come in another unit's turn.
func (f *firmware) mayBeginPacket() bool {
	r := f.packet.next
	switch {
	case !r.waiting:
		return true
	case f.mode != modeMultidrop || f.board.Now()-r.since < pipelineGap:
		f.board.AwaitStore(func() {})
		return false
	}
	f.board.Warn(device.Lost, "a response is dropped: the host began another packet before the disk had taken the write to the EEPROM")
	r.waiting = false
	if r.entryEnd > r.entryStart && !r.dropped {
		f.edit.again = slices.Insert(f.edit.again, 0, entry{slices.Clone(r.bytes[r.entryStart:r.entryEnd]), r.stroke})
		r.stroke = device.Stroke{}
	}
	return true
}
