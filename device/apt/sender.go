package apt

import (
	"bytes"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/protocol/aptcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// sender holds what the terminal has to say until its interface lets it (4.1).
type sender struct {
	board   *device.Board
	link    device.Value
	waiting []byte
}

func (s *sender) full() bool { return len(s.waiting) >= aptcmd.BufferSize }

func (s *sender) queue(code byte) {
	if s.full() {
		awaited := "CTS"
		if s.link == rs485 {
			awaited = "ESC S"
		}
		s.board.Warn(device.Overflow, "key code %s is lost: %d are already waiting for %s", wire.Notation([]byte{code}), len(s.waiting), awaited)
		return
	}
	s.waiting = append(s.waiting, code)
	s.sendIfAllowed()
}

func (s *sender) sendIfAllowed() {
	if s.link != rs485 && (s.link != rs232RTS || s.board.CTS()) {
		// No key has the code of the reset byte.
		rest, wasReset := bytes.CutPrefix(s.waiting, []byte{aptcmd.ResetByte})
		if wasReset {
			s.board.Announce(aptcmd.ResetByte)
		}
		s.board.Send(rest...)
		s.waiting = s.waiting[:0]
	}
	s.signalReadiness()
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
	s.board.Send(s.waiting...)
	s.waiting = s.waiting[:0]
}

func (s *sender) answerTest() {
	s.waiting = s.waiting[:0]
	if s.link == rs485 {
		s.board.Send(aptcmd.Connected)
		return
	}
	s.queue(aptcmd.Connected)
}
