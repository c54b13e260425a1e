package qtp

import (
	"fmt"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxWaitingKeys is how many keystrokes wait for the master to collect them.
const maxWaitingKeys = 16

// What frame-timeout=auto allows for, between the line and this program.
const (
	// A 16550 hands over 8 bytes at a time, and fewer only after 4 characters of silence.
	fifoCharacters = 8 + 4
	// A USB adapter keeps bytes for up to 16 ms, or for 1 ms in its low-latency mode.
	usbLatency, lowLatency = 20 * time.Millisecond, 2 * time.Millisecond
)

// An answer to ESC 3 waits this long for the disk, in steps, before it is NAK.
const savePatience, saveStep = 200 * time.Millisecond, 2 * time.Millisecond

// waitingKey is a keystroke that the master has yet to collect.
type waitingKey struct {
	code   byte
	stroke device.Stroke
}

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
	board   *device.Board
	host    *device.Interpreter[*firmware]
	address byte
	// The silence that ends a call of an address alone, and any other call.
	pollTimeout, callTimeout time.Duration
	// hasty says that the master has not waited for callTimeout, so a whole command
	// is answered as a poll is. That ends for good once the line has cut a call.
	hasty, lineCuts bool

	state    callState
	bare     bool   // the call has been an address alone, so far
	sent     []byte // the call's answer, once it has gone out
	silence  *device.Timer
	lastByte time.Duration // when the latest arrived
	callEnd  time.Duration // when the last byte of the answered call arrived

	// Under timing=real, the line runs ahead of the firmware.
	buffered, taken int // the buffer's last known level, and the bytes executed since
	owed            int // bytes of the answered call that are still in the buffer

	// An answer is one call late (figure 21): this call's query fills asked, and
	// is itself answered with due.
	asked, due   []byte
	keys         []waitingKey
	patientUntil time.Duration // when an answer stops waiting for the disk
}

func newSlave(b *device.Board, host *device.Interpreter[*firmware]) *slave {
	manual, character := qtpcmd.FrameTimeout(b.Port().Baud), b.Port().CharTime()
	s := &slave{board: b, host: host, address: byte(b.Setting(settingAddress).Int())}
	switch given := b.Setting(settingFrameTimeout); given {
	case manualTimeout:
		s.pollTimeout, s.callTimeout = manual, manual
	case autoTimeout:
		s.pollTimeout, s.callTimeout = max(manual, character+lowLatency), manual+fifoCharacters*character+usbLatency
	default:
		s.pollTimeout, s.callTimeout = given.Duration(), given.Duration()
	}
	s.silence = b.NewSilenceTimer(s.answerCall)
	return s
}

func (s *slave) timeout() time.Duration {
	if s.bare || s.hasty && !s.host.Pending() {
		return s.pollTimeout
	}
	return s.callTimeout
}

func (s *slave) receiveAddress(address byte) {
	s.board.TraceData("address", []byte{address})
	waited := s.board.Now() - s.lastByte
	s.noteByte()
	switch s.state {
	case called:
		s.hasty = s.hasty || !s.lineCuts && !s.bare && waited >= s.pollTimeout
		s.abandonCall()
	case answered:
		s.closeCall()
	default:
	}
	s.state = passing
	if address == s.address {
		s.state, s.bare, s.sent = called, true, nil
		if !s.board.RealTiming() {
			s.awaitSilence()
		}
	}
}

// accepts reports whether the bytes from p on belong to a call to this panel.
// If not, it has disposed of p.
func (s *slave) accepts(p []byte) bool {
	s.noteByte()
	if s.isLateBody(p[0]) {
		s.lineCuts = s.lineCuts || !s.bare
		s.state, s.asked, s.due, s.hasty = called, s.due, nil, s.hasty && !s.lineCuts
	}
	switch {
	case s.state == called:
		s.bare = false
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
			first, (s.board.Now() - s.callEnd).Round(time.Microsecond), s.timeout(), settingFrameTimeout)
	default:
	}
	s.state = passing
	return false
}

// isLateBody reports whether b belongs to a call that was answered early,
// as when an adapter hands over its address alone. A two-wire adapter's echo of
// that answer does not.
func (s *slave) isLateBody(b byte) bool {
	return s.state == timedOut && (s.bare || s.hasty) && b != s.sent[0] &&
		s.callTimeout > s.pollTimeout && s.board.Now()-s.callEnd < s.callTimeout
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

func (s *slave) restartSilence() {
	if s.state == called {
		s.awaitSilence()
	}
}

func (s *slave) awaitSilence() {
	end := s.lastByte + s.timeout()
	if s.board.RealTiming() { // a byte that starts just in time has yet to cross the line
		end += s.board.Port().CharTime()
	}
	s.silence.Start(max(end-s.board.Now(), 0))
}

var noKey = []byte{qtpcmd.NoKey}

// answerCall does not wait for the call's commands, whose results go to the next call (page 24).
func (s *slave) answerCall() {
	switch {
	case s.sent != nil:
	case s.due != nil && s.board.Now() < s.patientUntil:
		s.silence.Start(saveStep)
		return
	case s.due != nil:
		s.sent = s.due
		s.board.Send(s.sent...)
	case len(s.keys) > 0:
		key := s.keys[0]
		s.sent, s.keys = []byte{key.code}, s.keys[1:]
		s.board.SendKey(key.stroke, key.code)
	default:
		s.sent = noKey
		s.board.Send(s.sent...)
	}
	s.state, s.callEnd, s.owed = answered, s.lastByte, s.board.Buffered()
	if s.owed == 0 {
		s.closeCall()
	}
}

// closeCall follows the last byte of an answered call.
func (s *slave) closeCall() {
	s.host.Flush(fmt.Sprintf("its call ended after %v of silence; if calls arrive in pieces, raise the setting %s", s.timeout(), settingFrameTimeout))
	s.state, s.due, s.asked = timedOut, s.asked, nil
}

// abandonCall ends a call without an answer, since the master has the line.
func (s *slave) abandonCall() {
	if s.sent == nil {
		s.board.Warn(device.Unfinished, "a call gets no answer: the next address came before the %v of silence that end it (the setting %s), or while the panel was busy", s.timeout(), settingFrameTimeout)
	}
	s.host.Flush("the next call began")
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

func (s *slave) keepKey(stroke device.Stroke, code byte) {
	if len(s.keys) == maxWaitingKeys {
		s.board.Warn(device.Overflow, "key %s is lost: %d keystrokes already wait for the master's call", stroke.Hold.Key, maxWaitingKeys)
		s.board.DropKey(stroke, "too many keys are waiting for the master's call")
		return
	}
	s.keys = append(s.keys, waitingKey{code, stroke})
}
