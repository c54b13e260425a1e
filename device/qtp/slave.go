package qtp

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxWaitingKeys is how many keystrokes wait for the master to collect them.
const maxWaitingKeys = 16

// callState says whom the bytes on the line are for.
type callState int

const (
	neverCalled callState = iota // no address has come yet
	called                       // this panel
	answered                     // this panel, which has yet to execute the end of the call
	timedOut                     // nobody: this panel's call is over
	passing                      // another panel, or nobody and a warning has said so
)

// slave is the panel's side of master-slave mode (page 24).
type slave struct {
	board *device.Board
	// flush drops a command that the end of its call has cut.
	flush   func(reason string)
	address byte
	timeout time.Duration

	state    callState
	silence  *device.Timer
	lastByte time.Duration // when the latest arrived
	callEnd  time.Duration // when the last byte of the answered call arrived

	// Under timing=real, the line runs ahead of the firmware.
	buffered, taken int // the buffer's last known level, and the bytes executed since
	owed            int // bytes of the answered call that are still in the buffer

	// An answer is one call late (figure 21): this call's query fills asked, and
	// is itself answered with due.
	asked, due []byte
	keys       []byte
}

func newSlave(b *device.Board, flush func(reason string)) *slave {
	s := &slave{board: b, flush: flush, address: byte(b.Setting(settingAddress).Int()), timeout: qtpcmd.FrameTimeout(b.Port().Baud)}
	if given := b.Setting(settingFrameTimeout); given != manualTimeout {
		s.timeout = given.Duration()
	}
	s.silence = b.NewTimer(s.answerCall)
	return s
}

func (s *slave) receiveAddress(address byte) {
	s.board.TraceData("address", []byte{address})
	s.noteByte()
	switch s.state {
	case called:
		s.abandonCall()
	case answered:
		s.closeCall()
	default:
	}
	s.state = passing
	if address == s.address {
		s.state = called
		if !s.board.RealTiming() {
			s.awaitSilence()
		}
	}
}

// accepts reports whether the bytes from p on belong to a call to this panel.
// If not, it has disposed of p.
func (s *slave) accepts(p []byte) bool {
	s.noteByte()
	switch {
	case s.state == called:
		if !s.board.RealTiming() {
			s.awaitSilence()
		}
		return true
	case s.state == answered && s.owed > 0:
		s.owed--
		return true
	case s.state == answered:
		s.closeCall()
	}
	s.board.TraceData("not for this panel", p)
	switch first := wire.Notation(p[:1]); s.state {
	case neverCalled:
		s.board.Warn(device.Lost, "%s and what follows it are lost: with %s=%s, a call begins with the address %s with its ninth bit set"+
			" (on a pty, on raw TCP or in a file: %s)",
			first, settingMode, modeMasterSlave, spellAddress(int(s.address)),
			fmt.Sprintf("% X", wire.AppendEscaped(nil, wire.Chunk{Data: []byte{s.address}, Marked: true})))
	case timedOut:
		s.board.Warn(device.Lost, "%s and what follows it are lost: it came %v after the last byte of a call, whose time-out is %v; if calls arrive in pieces, raise the setting %s",
			first, (s.board.Now() - s.callEnd).Round(time.Microsecond), s.timeout, settingFrameTimeout)
	default:
	}
	s.state = passing
	return false
}

// noteByte counts a byte that the firmware takes. Under timing=instant, it has just arrived.
func (s *slave) noteByte() {
	if s.board.RealTiming() {
		s.taken++
	} else {
		s.lastByte = s.board.Now()
	}
}

// bufferChanged times the silence by the line, however busy the firmware is.
func (s *slave) bufferChanged(level int) {
	if level+s.taken > s.buffered || level == qtpcmd.BufferSize {
		s.lastByte = s.board.Now()
	}
	s.buffered, s.taken = level, 0
	switch {
	case s.state == called:
		s.awaitSilence()
	case s.state == answered && s.owed == 0:
		s.closeCall()
	}
}

func (s *slave) awaitSilence() {
	end := s.lastByte + s.timeout
	if s.board.RealTiming() { // a byte that starts just in time has yet to cross the line
		end += s.board.Port().CharTime()
	}
	s.silence.Start(max(end-s.board.Now(), 0))
}

// answerCall does not wait for the call's commands, whose results go to the next call (page 24).
func (s *slave) answerCall() {
	switch {
	case s.due != nil:
		s.board.Send(s.due...)
	case len(s.keys) > 0:
		s.board.Send(s.keys[0])
		s.keys = s.keys[1:]
	default:
		s.board.Send(qtpcmd.NoKey)
	}
	s.state, s.callEnd, s.owed = answered, s.lastByte, s.board.Buffered()
	if s.owed == 0 {
		s.closeCall()
	}
}

// closeCall follows the last byte of an answered call.
func (s *slave) closeCall() {
	s.flush(fmt.Sprintf("its call ended after %v of silence; if calls arrive in pieces, raise the setting %s", s.timeout, settingFrameTimeout))
	s.state, s.due, s.asked = timedOut, s.asked, nil
}

// abandonCall ends a call without an answer, since the master has the line.
func (s *slave) abandonCall() {
	s.board.Warn(device.Unfinished, "a call gets no answer: the next address came before the %v of silence that end it (the setting %s), or while the panel was busy", s.timeout, settingFrameTimeout)
	s.flush("the next call began")
	s.silence.Stop()
	if s.asked != nil {
		s.due, s.asked = s.asked, nil
	}
}

func (s *slave) keepAnswer(c *wire.Command, data []byte) {
	if s.asked != nil {
		s.board.Warn(device.Ignored, "%s gets no answer: a call may ask for one thing only", c.Name)
		return
	}
	s.asked = data
}

func (s *slave) keepKey(name string, code byte) {
	if len(s.keys) == maxWaitingKeys {
		s.board.Warn(device.Overflow, "key %s is lost: %d keystrokes already wait for the master's call", name, maxWaitingKeys)
		return
	}
	s.keys = append(s.keys, code)
}
