package line

import (
	"sync"
	"time"
)

// A backlog estimates how long a transmitter that cannot be asked is busy with what it was given.
type backlog struct {
	mu     sync.Mutex
	at     time.Time // of the latest add
	length time.Duration
}

func (b *backlog) add(lineTime time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.length, b.at = max(b.length-time.Since(b.at), 0)+lineTime, time.Now()
}

// left returns how long to wait once the transmitter has all bytes. It allows for their having been late.
func (b *backlog) left() time.Duration {
	const lateness = 20 * time.Millisecond
	b.mu.Lock()
	defer b.mu.Unlock()
	return max(b.length-max(time.Since(b.at)-lateness, 0), 0)
}
