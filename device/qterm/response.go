package qterm

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

// pipelineGap is the time within which a host's next packet shows that it does not wait for
// responses.
const pipelineGap = 5 * time.Millisecond

// response is the packet that answers a packet from the host (IV 4.3.2).
type response struct {
	bytes []byte // The EOP is added last, by respond.
	// The bytes from entryStart to entryEnd are an entry, which stroke has finished.
	stroke               device.Stroke
	entryStart, entryEnd int
	dropped              bool // The entry's keystroke was dropped, so the entry is left out.

	unsaved int           // This many of the packet's writes to the EEPROM have no result yet.
	waiting bool          // The packet has ended, and only those writes delay the response.
	since   time.Duration // The response began to wait at this time.
}

// addToResponse appends an answer to the response to the present packet, or warns that it
// cannot be sent.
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

// addEntry appends a finished entry to the response, and records where it is.
func (f *firmware) addEntry(e entry) {
	r := f.packet.next
	r.stroke, r.entryStart = e.stroke, len(r.bytes)
	f.addToResponse(e.text)
	r.entryEnd = len(r.bytes)
}

// respond finishes the response and sends it, in multidrop mode after the response delay. It
// is called at the end of a packet, and again after the packet's last write to the EEPROM if
// that was pending.
func (f *firmware) respond() {
	p := &f.packet
	p.next.waiting = p.next.unsaved > 0
	if p.next.waiting {
		p.next.since = f.board.Now()
		return
	}
	f.sendResponse() // The previous response may still be waiting for its delay.
	p.due, p.next = p.next, p.due
	p.due.bytes = append(p.due.bytes, f.eop())
	if delay := f.params[qdata.ResponseDelay]; delay > 0 && f.mode == modeMultidrop {
		p.delay.Start(time.Duration(delay) * time.Millisecond)
		return
	}
	f.sendResponse()
}

// sendResponse sends the finished response, if there is one. An entry in it is sent with its
// keystroke, so that the board can track its delivery.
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

// mayBeginPacket reports whether the host's next packet can be read. Normally it has to wait
// while the last response waits for the disk. On a bus that response is dropped instead if the
// host has stopped waiting for it, since it would collide with another unit's.
func (f *firmware) mayBeginPacket() bool {
	r := f.packet.next
	switch {
	case !r.waiting:
		return true
	case f.mode != modeMultidrop || f.board.Now()-r.since < pipelineGap:
		f.board.AwaitStore(func() {})
		return false
	}
	f.board.Warn(device.Lost,
		"a response is dropped: the host began another packet before the disk had taken the write to the EEPROM")
	r.waiting = false
	if r.entryEnd > r.entryStart && !r.dropped {
		// Keep the response's entry for the next poll.
		unsent := entry{slices.Clone(r.bytes[r.entryStart:r.entryEnd]), r.stroke}
		f.edit.undelivered = slices.Insert(f.edit.undelivered, 0, unsent)
		r.stroke = device.Stroke{}
	}
	return true
}
