package line

import (
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/wire"
)

// echoPatience is how late an echo may be, beyond its own time on the line.
const echoPatience = 500 * time.Millisecond

// An echoFilter drops what a two-wire adapter hears of its own sending.
type echoFilter struct {
	mu       sync.Mutex
	expected []byte
	mask     byte // the bits that the line carries
	until    time.Time
	missed   bool // an echo has failed to come
	told     bool
}

// expect returns len(sent).
func (e *echoFilter) expect(sent []byte, port *wire.Port) int {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expire()
	e.expected = append(e.expected, sent...)
	e.mask = 1<<port.Format.DataBits - 1
	e.until = time.Now().Add(echoPatience + time.Duration(len(e.expected))*port.CharTime())
	return len(sent)
}

// forget takes back the last n bytes, which were not sent after all.
func (e *echoFilter) forget(n int) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expected = e.expected[:max(len(e.expected)-n, 0)]
}

// drop returns what is not echo, and once in a visit what has gone wrong.
func (e *echoFilter) drop(heard []byte) (rest []byte, fault string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.expire()
	for len(heard) > 0 && len(e.expected) > 0 {
		if (heard[0]^e.expected[0])&e.mask != 0 {
			e.expected, e.missed = nil, true
			break
		}
		heard, e.expected = heard[1:], e.expected[1:]
	}
	if e.missed && !e.told {
		e.told = true
		fault = "what was sent did not come back as an echo: either two stations spoke at once, or this adapter has no echo to drop"
	}
	return heard, fault
}

func (e *echoFilter) expire() {
	if len(e.expected) > 0 && time.Now().After(e.until) {
		e.expected, e.missed = nil, true
	}
}
