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

// The delays between the line and this program that frame-timeout=auto allows for.
const (
	// A 16550 UART delivers 8 bytes at a time, and fewer only after 4 characters of silence.
	fifoCharacters = 8 + 4
	// A USB adapter keeps bytes for up to 16 ms, or for 1 ms in its low-latency mode.
	usbLatency, lowLatency = 20 * time.Millisecond, 2 * time.Millisecond
)

// The answer to ESC 3 waits up to maxSaveWait for the disk, checking every saveStep. After
// that it is NAK.
const maxSaveWait, saveStep = 200 * time.Millisecond, 2 * time.Millisecond

// waitingKey is a keystroke that the master has yet to collect.
type waitingKey struct {
	code   byte
	stroke device.Stroke
}

// callState says which panel the bytes on the line are addressed to.
type callState int

const (
	neverCalled  callState = iota // no address has arrived yet
	called                        // a call to this panel is open
	answered                      // the call is answered, but its last bytes are still in the buffer
	timedOut                      // this panel's call is over, so further bytes raise a warning
	notAddressed                  // the bytes are for another panel, or have had their warning
)

// slave is the panel's side of master-slave mode (page 24). The master makes a call: an
// address with the ninth bit set, then any commands, then silence. The panel answers each call
// with a key code, with NoKey, or with the answer to a query of the previous call. A poll is a
// call that has only the address.
type slave struct {
	board   *device.Board
	host    *device.Interpreter[*firmware]
	address byte
	// The silence that ends a poll, and that which ends any other call. They differ only under
	// frame-timeout=auto.
	pollTimeout, callTimeout time.Duration
	// fastMaster says that the master has sent an address before callTimeout had passed. A
	// call that ends with a whole command is then answered after pollTimeout. splitsCalls says
	// that the line has delivered a call in pieces, which rules out fastMaster until the next
	// boot.
	fastMaster, splitsCalls bool

	state       callState
	addressOnly bool   // the call has had no byte after its address, so far
	sent        []byte // the call's answer, once it has gone out
	silence     *device.Timer
	lastByte    time.Duration // when the latest byte arrived
	callEnd     time.Duration // when the last byte of the answered call arrived

	// Under timing=real, bytes arrive before the firmware executes them. These counts let
	// bufferChanged work out when they arrived.
	buffered, taken int // the buffer's last known level, and the bytes executed since
	callBytesLeft   int // bytes of the answered call that are still in the buffer

	// A query is answered one call later (figure 21). The current call's query fills
	// nextAnswer, while the call itself is answered with dueAnswer.
	nextAnswer, dueAnswer []byte
	keys                  []waitingKey
	saveDeadline          time.Duration // when an answer stops waiting for the disk
}

func newSlave(b *device.Board, host *device.Interpreter[*firmware]) *slave {
	documented, character := qtpcmd.FrameTimeout(b.Port().Baud), b.Port().CharTime()
	s := &slave{board: b, host: host, address: byte(b.Setting(settingAddress).Int())}
	switch given := b.Setting(settingFrameTimeout); given {
	case documentedTimeout:
		s.pollTimeout, s.callTimeout = documented, documented
	case autoTimeout:
		s.pollTimeout = max(documented, character+lowLatency)
		s.callTimeout = documented + fifoCharacters*character + usbLatency
	default:
		s.pollTimeout, s.callTimeout = given.Duration(), given.Duration()
	}
	s.silence = b.NewSilenceTimer(s.answerCall)
	return s
}

func (s *slave) timeout() time.Duration {
	if s.addressOnly || s.fastMaster && !s.host.Pending() {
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
		s.fastMaster = s.fastMaster || !s.splitsCalls && !s.addressOnly && waited >= s.pollTimeout
		s.abandonCall()
	case answered:
		s.closeCall()
	default:
	}
	s.state = notAddressed
	if address == s.address {
		s.state, s.addressOnly, s.sent = called, true, nil
		if !s.board.RealTiming() {
			s.awaitSilence()
		}
	}
}

// accepts reports whether p begins with bytes of a call to this panel. If not, it has traced
// all of p, and the caller must skip it.
func (s *slave) accepts(p []byte) bool {
	s.noteByte()
	if s.isLateBody(p[0]) {
		s.splitsCalls = s.splitsCalls || !s.addressOnly
		s.fastMaster = s.fastMaster && !s.splitsCalls
		s.state, s.nextAnswer, s.dueAnswer = called, s.dueAnswer, nil // reopen the call
	}
	switch {
	case s.state == called:
		s.addressOnly = false
		if !s.board.RealTiming() {
			s.awaitSilence()
		}
		return true
	case s.state == answered && s.callBytesLeft > 0:
		s.callBytesLeft--
		return true
	case s.state == answered:
		s.closeCall()
	}
	s.board.TraceData("not for this panel", p)
	switch first := wire.Notation(p[:1]); s.state {
	case neverCalled:
		s.board.Warn(device.Lost, "%s and what follows it are lost: with %s=%s, "+
			"a call begins with the address %s with its ninth bit set (on a pty, on raw TCP or in a file: %s)",
			first, settingMode, modeMasterSlave, formatAddress(int(s.address)),
			fmt.Sprintf("% X", wire.AppendEscaped(nil, wire.Chunk{Data: []byte{s.address}, Marked: true})))
	case timedOut:
		s.board.Warn(device.Lost, "%s and what follows it are lost: it came %v after the last byte of a call, "+
			"whose time-out is %v; if calls arrive in pieces, raise the setting %s",
			first, (s.board.Now() - s.callEnd).Round(time.Microsecond), s.timeout(), settingFrameTimeout)
	default:
	}
	s.state = notAddressed
	return false
}

// isLateBody reports whether b continues a call that was answered too early, as happens when
// an adapter delivers the address before the rest. A byte equal to the answer does not count,
// since a two-wire adapter echoes what it sends.
func (s *slave) isLateBody(b byte) bool {
	return s.state == timedOut && (s.addressOnly || s.fastMaster) && b != s.sent[0] &&
		s.callTimeout > s.pollTimeout && s.board.Now()-s.callEnd < s.callTimeout
}

// noteByte records that the firmware has consumed a byte. Under timing=instant that is also
// the moment at which the byte arrived.
func (s *slave) noteByte() {
	if s.board.RealTiming() {
		s.taken++
	} else {
		s.lastByte = s.board.Now()
	}
}

// bufferChanged measures the silence from the moment when the last byte arrived, not from when
// a busy firmware gets to it.
func (s *slave) bufferChanged(level int) {
	if level+s.taken > s.buffered || level == qtpcmd.BufferSize {
		s.lastByte = s.board.Now()
	}
	s.buffered, s.taken = level, 0
	switch {
	case s.state == called:
		s.awaitSilence()
	case s.state == answered && s.callBytesLeft == 0:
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
	if s.board.RealTiming() { // a byte that starts just in time arrives one character later
		end += s.board.Port().CharTime()
	}
	s.silence.Start(max(end-s.board.Now(), 0))
}

var noKey = []byte{qtpcmd.NoKey}

// answerCall sends the answer when the silence has ended a call. It does not wait for the
// call's commands, since their results go to the next call (page 24).
func (s *slave) answerCall() {
	switch {
	case s.sent != nil:
	case s.dueAnswer != nil && s.board.Now() < s.saveDeadline:
		s.silence.Start(saveStep)
		return
	case s.dueAnswer != nil:
		s.sent = s.dueAnswer
		s.board.Send(s.sent...)
	case len(s.keys) > 0:
		key := s.keys[0]
		s.sent, s.keys = []byte{key.code}, s.keys[1:]
		s.board.SendKey(key.stroke, key.code)
	default:
		s.sent = noKey
		s.board.Send(s.sent...)
	}
	s.state, s.callEnd, s.callBytesLeft = answered, s.lastByte, s.board.Buffered()
	if s.callBytesLeft == 0 {
		s.closeCall()
	}
}

// closeCall ends an answered call, once its last byte has been executed.
func (s *slave) closeCall() {
	s.host.Flush(fmt.Sprintf("its call ended after %v of silence; if calls arrive in pieces, raise the setting %s",
		s.timeout(), settingFrameTimeout))
	s.state, s.dueAnswer, s.nextAnswer = timedOut, s.nextAnswer, nil
}

// abandonCall ends a call without an answer, because the master has begun the next one.
func (s *slave) abandonCall() {
	if s.sent == nil {
		s.board.Warn(device.Unfinished, "a call gets no answer: the next address came before the %v of silence "+
			"that end it (the setting %s), or while the panel was busy", s.timeout(), settingFrameTimeout)
	}
	s.host.Flush("the next call began")
	s.silence.Stop()
	if s.nextAnswer != nil {
		s.dueAnswer, s.nextAnswer = s.nextAnswer, nil
	}
}

func (s *slave) queueAnswer(c *wire.Command, data []byte) {
	if s.nextAnswer != nil {
		s.board.Warn(device.Ignored, "%s gets no answer: a call may ask for one thing only", c.Name)
		return
	}
	s.nextAnswer = data
}

func (s *slave) queueKey(stroke device.Stroke, code byte) {
	if len(s.keys) == maxWaitingKeys {
		s.board.Warn(device.Overflow, "key %s is lost: %d keystrokes already wait for the master's call",
			stroke.Hold.Key, maxWaitingKeys)
		s.board.DropKey(stroke, "too many keys are waiting for the master's call")
		return
	}
	s.keys = append(s.keys, waitingKey{code, stroke})
}
