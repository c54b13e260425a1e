package apt

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// sender holds what the terminal has to say until its interface lets it (4.1).
type sender struct {
	board   *device.Board
	link    device.Value
	waiting []waitingCode
}

// waitingCode is a key's code or, with the zero stroke, the terminal's own.
type waitingCode struct {
	code   byte
	stroke device.Stroke
}

func (s *sender) full() bool { return len(s.waiting) >= aptcmd.BufferSize }

func (s *sender) queue(code byte, stroke device.Stroke) {
	if s.full() {
		awaited := "CTS"
		if s.link == rs485 {
			awaited = "ESC S"
		}
		s.board.Warn(device.Overflow, "key code %s is lost: %d are already waiting for %s", wire.Notation([]byte{code}), len(s.waiting), awaited)
		s.board.DropKey(stroke, "too many keys are waiting for "+awaited)
		return
	}
	s.waiting = append(s.waiting, waitingCode{code, stroke})
	s.sendIfAllowed()
}

func (s *sender) sendIfAllowed() {
	if s.link != rs485 && (s.link != rs232RTS || s.board.CTS()) {
		// No key has the code of the reset byte.
		if len(s.waiting) > 0 && s.waiting[0].code == aptcmd.ResetByte {
			s.board.Announce(aptcmd.ResetByte)
			s.waiting = s.waiting[1:]
		}
		s.sendAll()
	}
	s.signalReadiness()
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
	s.waiting = slices.DeleteFunc(s.waiting, func(w waitingCode) bool { return w.stroke.Hold != nil && !keep(w.stroke) })
	if wasFull && !s.full() {
		s.signalReadiness()
	}
}

// WhyKeysWait implements [device.KeyBuffer].
func (t *terminal) WhyKeysWait() string {
	if t.sender.link == rs485 {
		return "the host has not polled the keys"
	}
	return "CTS is low"
}

// signalReadiness drops RTS while either buffer is full: 9.2 does not say which it means.
func (s *sender) signalReadiness() {
	if s.link == rs232RTS {
		swamped := s.board.Buffered() >= aptcmd.BufferSize
		s.board.SetRTS(!swamped && !s.full())
		s.board.Throttle(swamped)
	}
}

func (s *sender) answerPoll() {
	if s.link != rs485 {
		s.board.Warn(device.Ignored, "%s: keys are polled only with %s=%s; ignored", aptcmd.SendKeys.Name, settingInterface, rs485)
		return
	}
	s.sendAll()
}

func (s *sender) answerTest() {
	s.board.DiscardKeys("the host's connection test has emptied the buffer")
	s.waiting = s.waiting[:0]
	if s.link == rs485 {
		s.board.Send(aptcmd.Connected)
		return
	}
	s.queue(aptcmd.Connected, device.Stroke{})
}
