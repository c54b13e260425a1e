package qterm

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxHeldBytes limits the output that waits for XON, for another string or for the end of a
// packet.
const maxHeldBytes = 1024

// flow is the state of XON/XOFF flow control in both directions (2.1.1).
type flow struct {
	suspended  bool // The host has sent XOFF.
	throttling bool // The terminal has sent XOFF.
	// capture, if set, receives the output in place of the line.
	capture *[]byte
	// buffer is reused for each transmission, so that an answer allocates nothing.
	buffer []byte
}

// transmit sends bytes that belong to no key.
func (f *firmware) transmit(data ...byte) { f.transmitKey(device.Stroke{}, data...) }

// transmitKey sends bytes without checking for XOFF, which is the caller's job.
func (f *firmware) transmitKey(stroke device.Stroke, data ...byte) {
	if f.flow.capture != nil {
		*f.flow.capture = append(*f.flow.capture, data...)
		return
	}
	f.flow.buffer = append(f.flow.buffer[:0], data...)
	f.board.SendKey(stroke, f.flow.buffer...)
}

// answer sends the answer to a query, or holds it until the terminal may send. In block and
// multidrop mode it adds the answer to the response to the present packet.
func (f *firmware) answer(data ...byte) {
	if f.mode != modeDuplex {
		f.addToResponse(data)
		return
	}
	p := &f.player
	switch {
	case p.running && p.macro == nil && p.current.muted: // The answer is dropped with the rest of its string.
	case !f.mustHoldOutput():
		f.transmit(data...)
	case f.heldBytes()+len(data) > maxHeldBytes:
		awaited := "another string"
		if f.flow.suspended {
			awaited = "XON"
		}
		f.board.Warn(device.Overflow, "%s is lost: %d bytes are already waiting for %s",
			wire.Notation(slices.Clone(data)), f.heldBytes(), awaited)
	case p.macro != nil:
		p.macro.output = append(p.macro.output, data...)
	default:
		f.enqueue(job{output: slices.Clone(data), source: fromAnswer})
	}
}

// mustHoldOutput reports whether an answer, or the host data of a macro that the host has
// just called, has to wait for XON or for older output.
func (f *firmware) mustHoldOutput() bool {
	p := &f.player
	switch {
	case f.flow.suspended:
		return true
	case p.macro != nil: // It must not split or pass another string.
		return p.macroInterrupts() || len(p.queue) > 0 || len(p.macro.output) > 0
	case p.running: // The answer to a string's own query is part of that string.
		return false
	}
	return f.heldBytes() > 0
}

// macroInterrupts reports whether the host's macro runs on top of an unfinished string.
func (p *player) macroInterrupts() bool { return p.base > 0 }

// heldBytes returns how many bytes of output are waiting to be sent.
func (f *firmware) heldBytes() (n int) {
	for _, j := range f.player.queue {
		n += len(j.output)
	}
	if f.player.macro != nil {
		n += len(f.player.macro.output)
	}
	return n
}

// answerStatus executes ESC W, the only query that is answered after an XOFF (2.2.9).
func (f *firmware) answerStatus() {
	status := qtermcmd.Zero + byte(min(f.bufferedKeys(), qtermcmd.MaxKeysInStatus))
	if f.asleep {
		status += qtermcmd.DisplayOffStatus
	}
	switch {
	case f.mode != modeDuplex, f.player.running && !f.flow.suspended:
		f.answer(status)
	case f.flow.suspended:
		f.board.SendUrgent(status)
	default:
		f.transmit(status)
	}
}

func (f *firmware) usesFlowControl() bool { return f.mode == modeDuplex && f.on(qdata.FlowControl) }

// suspend returns the action of XOFF (true) or XON (false).
func suspend(suspended bool) action {
	return func(f *firmware, t *wire.Token) {
		if !f.usesFlowControl() {
			f.board.Warn(device.Ignored, "%s: XON/XOFF is off, or the mode is not duplex; ignored", t.Command.Name)
			return
		}
		f.setSuspended(suspended)
		f.play()
	}
}

// setSuspended stops or resumes sending. Under timing=real, XOFF also stops a string that is
// partly sent (2.2.9).
func (f *firmware) setSuspended(suspended bool) {
	f.flow.suspended = suspended
	f.board.StopSending(suspended)
}

func (f *firmware) setFlowControl(t *wire.Token) {
	f.params[qdata.FlowControl] = t.Int(0)
	if !f.on(qdata.FlowControl) {
		f.setSuspended(false)
		f.throttle(false)
		f.play()
	}
}

// flush executes ESC k, which drops the output that is waiting (2.2.47). When a string runs it
// in block or multidrop mode, it only clears the edit buffer, so that keys typed ahead are
// kept.
func (f *firmware) flush() {
	if f.mode != modeDuplex {
		f.clearEditBuffer()
		if f.player.running {
			return
		}
	}
	// The board decides which keystrokes to drop, since some releases must still be sent.
	f.board.DiscardKeys("the host has flushed the buffer")
	f.board.DiscardOutput()
	p := &f.player
	if f.edit.finished != nil && f.edit.finished.stroke.Hold == nil {
		f.edit.finished = nil
	}
	// Of the other jobs only the host's macros stay, for their local data.
	p.queue = slices.DeleteFunc(p.queue, func(j job) bool { return j.stroke.Hold == nil && j.source != fromHostMacro })
	for i := range p.queue {
		if len(p.queue[i].output) > 0 {
			p.queue[i].output, p.queue[i].muted = nil, true
		}
	}
	if p.macro != nil {
		p.macro.output = nil
	}
	// Drop the current string too, if it is only waiting to send and is not a key's.
	if !p.running && !p.pause.Running() && p.current.stroke.Hold == nil {
		p.stack = nil
	}
}

// BufferChanged implements [device.FlowHandler].
func (f *firmware) BufferChanged(used int) {
	switch {
	case used <= qtermcmd.FlowMargin:
		f.throttle(false)
	case used >= qtermcmd.BufferSize-qtermcmd.FlowMargin && f.usesFlowControl():
		f.throttle(true)
	}
}

// throttle sends XOFF or XON to the host, unless that was the last one sent.
func (f *firmware) throttle(stop bool) {
	if stop == f.flow.throttling {
		return
	}
	f.flow.throttling = stop
	if stop {
		f.board.SendUrgent(wire.XOFF)
	} else {
		f.board.SendUrgent(wire.XON)
	}
	f.board.Throttle(stop)
}

// controlAux executes ESC j, which switches reception on the bar code port or sends data to it
// (2.2.46).
func (f *firmware) controlAux(t *wire.Token) {
	if t.Int(0) != qtermcmd.AuxSend {
		f.params[qdata.AuxReceive] = t.Int(0)
	} else if data, ok := f.countedData(t); ok {
		f.board.SendAux(data)
		f.board.Busy("sending to the bar code port", time.Duration(len(data))*qtermcmd.AuxByteTime)
	}
}

// ReceiveAux implements [device.AuxHandler]. In duplex mode the bytes go to the host. In the
// other modes they enter the edit buffer, as keys do.
func (f *firmware) ReceiveAux(p []byte) {
	if !f.on(qdata.AuxReceive) {
		return
	}
	for _, b := range p {
		if f.mode == modeDuplex {
			f.answer(b)
		} else {
			f.enqueue(job{steps: qdata.String{{Kind: qdata.HostData, Data: []byte{b}}}, source: fromEvent})
		}
	}
}
