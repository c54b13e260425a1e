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
	lastByte time.Duration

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
	s.silence = b.NewTimer(s.endCall)
	return s
}

func (s *slave) receiveAddress(address byte) {
	s.board.TraceData("address", []byte{address})
	if s.state == called {
		s.abandonCall()
	}
	s.state = passing
	if address == s.address {
		s.state = called
		s.awaitSilence()
	}
}

// accepts reports whether the bytes from p on belong to a call to this panel.
// If not, it has disposed of p.
func (s *slave) accepts(p []byte) bool {
	if s.state == called {
		s.awaitSilence()
		return true
	}
	s.board.TraceData("not for this panel", p)
	switch first := wire.Notation(p[:1]); s.state {
	case neverCalled:
		s.board.Warn(device.Lost, "%s and what follows it are lost: with %s=%s, a call begins with the address %s with its ninth bit set",
			first, settingMode, modeMasterSlave, spellAddress(int(s.address)))
	case timedOut:
		s.board.Warn(device.Lost, "%s and what follows it are lost: it came %v after the last byte of a call, whose time-out is %v; if calls arrive in pieces, raise the setting %s",
			first, (s.board.Now() - s.lastByte).Round(time.Microsecond), s.timeout, settingFrameTimeout)
	default:
	}
	s.state = passing
	return false
}

func (s *slave) awaitSilence() {
	wait := s.timeout
	if s.board.RealTiming() { // a byte that starts just in time has yet to cross the line
		wait += s.board.Port().CharTime()
	}
	s.lastByte = s.board.Now()
	s.silence.Start(wait)
}

func (s *slave) endCall() {
	if s.board.Buffered() > 0 {
		return // The firmware was busy, not the line silent. The next byte restarts the timer.
	}
	s.flush(fmt.Sprintf("its call ended after %v of silence; if calls arrive in pieces, raise the setting %s", s.timeout, settingFrameTimeout))
	switch {
	case s.due != nil:
		s.board.Send(s.due...)
	case len(s.keys) > 0:
		s.board.Send(s.keys[0])
		s.keys = s.keys[1:]
	default:
		s.board.Send(qtpcmd.NoKey)
	}
	s.state, s.due, s.asked = timedOut, s.asked, nil
}

// abandonCall ends a call without an answer, since the master has the line.
func (s *slave) abandonCall() {
	s.board.Warn(device.Unfinished, "a call gets no answer: the next address came before the %v of silence that end it (the setting %s)", s.timeout, settingFrameTimeout)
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
