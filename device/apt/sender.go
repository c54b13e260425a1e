package apt

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// sender queues the terminal's output until its interface allows it to send: on RS-485 until a
// poll, and with RTS/CTS until CTS is high (4.1).
type sender struct {
	board   *device.Board
	iface   device.Value
	waiting []waitingCode
}

// waitingCode is a queued byte. Its stroke is zero if it does not come from a key.
type waitingCode struct {
	code   byte
	stroke device.Stroke
}

func (s *sender) full() bool { return len(s.waiting) >= aptcmd.BufferSize }

func (s *sender) queue(code byte, stroke device.Stroke) {
	if s.full() {
		waitingFor := "CTS"
		if s.iface == rs485 {
			waitingFor = "ESC S"
		}
		s.board.Warn(device.Overflow, "key code %s is lost: %d are already waiting for %s",
			wire.Notation([]byte{code}), len(s.waiting), waitingFor)
		s.board.DropKey(stroke, "too many keys are waiting for "+waitingFor)
		return
	}
	s.waiting = append(s.waiting, waitingCode{code, stroke})
	s.sendIfAllowed()
}

func (s *sender) sendIfAllowed() {
	if s.iface != rs485 && (s.iface != rs232RTS || s.board.CTS()) {
		// The code alone identifies the reset byte, since no key sends it.
		if len(s.waiting) > 0 && s.waiting[0].code == aptcmd.ResetByte {
			s.board.Announce(aptcmd.ResetByte)
			s.waiting = s.waiting[1:]
		}
		s.sendAll()
	}
	s.updateRTS()
}

func (s *sender) sendAll() {
	for _, w := range s.waiting {
		s.board.SendKey(w.stroke, w.code)
	}
	s.waiting = s.waiting[:0]
}

// FilterKeys implements [device.KeyBuffer].
func (t *terminal) FilterKeys(keep func(device.Stroke) bool) {
	s := &t.sender
	wasFull := s.full()
	s.waiting = slices.DeleteFunc(s.waiting, func(w waitingCode) bool {
		return w.stroke.Hold != nil && !keep(w.stroke)
	})
	if wasFull && !s.full() {
		s.updateRTS()
	}
}

// WhyKeysWait implements [device.KeyBuffer].
func (t *terminal) WhyKeysWait() string {
	if t.sender.iface == rs485 {
		return "the host has not polled the keys"
	}
	return "CTS is low"
}

// updateRTS lowers RTS while the receive buffer or the key buffer is full. Section 9.2 does
// not say which of the two it means.
func (s *sender) updateRTS() {
	if s.iface == rs232RTS {
		receiveFull := s.board.Buffered() >= aptcmd.BufferSize
		s.board.SetRTS(!receiveFull && !s.full())
		s.board.Throttle(receiveFull)
	}
}

func (s *sender) answerPoll() {
	if s.iface != rs485 {
		s.board.Warn(device.Ignored, "%s: keys are polled only with %s=%s; ignored",
			aptcmd.SendKeys.Name, settingInterface, rs485)
		return
	}
	s.sendAll()
}

func (s *sender) answerTest() {
	s.board.DiscardKeys("the host's connection test has emptied the buffer")
	s.waiting = s.waiting[:0]
	if s.iface == rs485 {
		s.board.Send(aptcmd.Connected)
		return
	}
	s.queue(aptcmd.Connected, device.Stroke{})
}
