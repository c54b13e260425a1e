package host

import (
	"strings"
	"time"
)

// sequenceTimeout is how long to wait for the next byte of a key sequence, not counting its transmission time. It
// distinguishes the Esc key from the start of ESC [ A.
const sequenceTimeout = 50 * time.Millisecond

// keySequence holds bytes that may be the start of a longer key code. The bus's mu guards it.
type keySequence struct {
	bytes    string
	earliest time.Time
	timeout  *time.Timer // nil while no bytes are held
}

// receiveKeyByte adds a byte and queues each key whose code is complete. The caller holds the bus's mu.
func (d *driver) receiveKeyByte(code byte, earliest time.Time) {
	s := &d.sequence
	if s.timeout != nil {
		s.timeout.Stop()
		s.timeout = nil
	} else {
		s.earliest = earliest
	}
	s.bytes += string([]byte{code})
	for s.bytes != "" && !d.keypad.mayContinue(s.bytes) {
		d.pushFirstKey()
	}
	if s.bytes == "" {
		return
	}
	var timeout *time.Timer
	timeout = time.AfterFunc(sequenceTimeout+d.port.CharTime(), func() {
		d.bus.mu.Lock()
		defer d.bus.mu.Unlock()
		if s.timeout != timeout { // another byte arrived while this waited for the lock
			return
		}
		s.timeout = nil
		for s.bytes != "" {
			d.pushFirstKey()
		}
	})
	s.timeout = timeout
}

// pushFirstKey queues the longest key code that the held bytes begin with, or else their first byte.
func (d *driver) pushFirstKey() {
	s := &d.sequence
	n := len(s.bytes)
	for n > 1 && !d.keypad.knows(s.bytes[:n]) {
		n--
	}
	d.pushKey(s.bytes[:n], s.earliest)
	s.bytes = s.bytes[n:]
}

func (k *keypad) knows(code string) bool {
	k.Lock()
	defer k.Unlock()
	_, ok := k.senders[code]
	return ok
}

// mayContinue reports whether start is the beginning of some key's longer code.
func (k *keypad) mayContinue(start string) bool {
	k.Lock()
	defer k.Unlock()
	for code := range k.senders {
		if len(code) > len(start) && strings.HasPrefix(code, start) {
			return true
		}
	}
	return false
}
