package line

import (
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// echoTimeout is how late an echo may be, in addition to the time that its bytes take on the line.
const echoTimeout = 500 * time.Millisecond

// An echoFilter drops the copy of its own output that a two-wire RS-485 adapter receives.
type echoFilter struct {
	mu       sync.Mutex
	expected []byte
	mask     byte      // the bits that the line carries
	until    time.Time // when the expected bytes are overdue
	missed   bool      // an echo did not arrive
	reported bool      // the missing echo has been reported
}

// expect adds bytes whose echo is to be dropped, and returns how many they are.
func (e *echoFilter) expect(sent []byte, port *wire.Port) int {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expire()
	e.expected = append(e.expected, sent...)
	e.mask = 1<<port.Format.DataBits - 1
	e.until = time.Now().Add(echoTimeout + time.Duration(len(e.expected))*port.CharTime())
	return len(sent)
}

// forget removes the last n expected bytes, because sending them failed.
func (e *echoFilter) forget(n int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expected = e.expected[:max(len(e.expected)-n, 0)]
}

// drop returns the bytes that are not an echo. It describes the first missing echo in fault.
func (e *echoFilter) drop(received []byte) (rest []byte, fault string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expire()
	for len(received) > 0 && len(e.expected) > 0 {
		if (received[0]^e.expected[0])&e.mask != 0 {
			e.expected, e.missed = nil, true
			break
		}
		received, e.expected = received[1:], e.expected[1:]
	}
	if e.missed && !e.reported {
		e.reported = true
		fault = "what was sent did not come back as an echo: " +
			"either two devices spoke at once, or this adapter has no echo to drop"
	}
	return received, fault
}

func (e *echoFilter) expire() {
	if len(e.expected) > 0 && time.Now().After(e.until) {
		e.expected, e.missed = nil, true
	}
}
