package qterm

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxHeldBytes bounds the answers that wait for XON or for the end of a packet.
const maxHeldBytes = 1024

// flow is the terminal's transmitter, with XON and XOFF in both directions (2.1.1).
type flow struct {
	suspended  bool // the host has sent XOFF
	throttling bool // the terminal has
	divert     *[]byte
	buffer     []byte // reused, so that an answer allocates nothing
}

func (f *firmware) transmit(data ...byte) { f.transmitKey(device.Stroke{}, data...) }

func (f *firmware) transmitKey(stroke device.Stroke, data ...byte) {
	if f.flow.divert != nil {
		*f.flow.divert = append(*f.flow.divert, data...)
		return
	}
	f.flow.buffer = append(f.flow.buffer[:0], data...)
	f.board.SendKey(stroke, f.flow.buffer...)
}

// answer sends the host what it has asked for, as soon as the terminal may.
func (f *firmware) answer(data ...byte) {
	if f.mode != modeDuplex {
		f.addToResponse(data)
		return
	}
	p := &f.player
	switch {
	case p.running && p.macro == nil && p.current.muted:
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
		return p.base > 0 || len(p.queue) > 0 || len(p.macro.output) > 0
	case p.running: // The answer to a string's own query is part of that string.
		return false
	}
	return f.heldBytes() > 0
}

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

func (f *firmware) answerStatus() {
	status := qtermcmd.Zero + byte(min(f.bufferedKeys(), qtermcmd.MaxKeysInStatus))
	if f.asleep {
		status += qtermcmd.DisplayOffStatus
	}
	switch {
	case f.mode != modeDuplex, f.player.running && !f.flow.suspended:
		f.answer(status)
	case f.flow.suspended: // 2.2.9
		f.board.SendUrgent(status)
	default:
		f.transmit(status)
	}
}

func (f *firmware) usesFlowControl() bool { return f.mode == modeDuplex && f.on(qdata.FlowControl) }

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

// setSuspended stops a string that is on its way too (2.2.9).
func (f *firmware) setSuspended(suspended bool) {
	f.flow.suspended = suspended
	f.board.StopSending(suspended)
}

func (f *firmware) setFlowControl(t *wire.Token) {
	if f.params[qdata.FlowControl] = t.Int(0); !f.on(qdata.FlowControl) {
		f.setSuspended(false)
		f.throttle(false)
		f.play()
	}
}

// flush drops what waits to be sent (2.2.47). From a string in a packet mode it
// clears the edit buffer and no more, so that keys typed ahead are kept.
func (f *firmware) flush() {
	if f.mode != modeDuplex {
		f.clearEditBuffer()
		if f.player.running {
			return
		}
	}
	// The board decides which keys go. All else goes too, but for the host's macros.
	f.board.DiscardKeys("the host has flushed the buffer")
	f.board.DiscardOutput()
	p := &f.player
	if entry := f.edit.finished; entry != nil && entry.stroke.Hold == nil {
		f.edit.finished = nil
	}
	p.queue = slices.DeleteFunc(p.queue, func(j job) bool { return j.stroke.Hold == nil && j.source != fromHostMacro })
	for i := range p.queue {
		if len(p.queue[i].output) > 0 {
			p.queue[i].output, p.queue[i].muted = nil, true
		}
	}
	if p.macro != nil {
		p.macro.output = nil
	}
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

func (f *firmware) controlAux(t *wire.Token) {
	if t.Int(0) != qtermcmd.AuxSend {
		f.params[qdata.AuxReceive] = t.Int(0)
	} else if data, ok := f.counted(t); ok {
		f.board.SendAux(data)
		f.board.Busy("sending to the bar code port", time.Duration(len(data))*qtermcmd.AuxByteTime)
	}
}

// ReceiveAux implements [device.AuxHandler]. In a packet mode the bytes are
// entered as a key's would be.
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
