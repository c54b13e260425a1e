package line

import (
	"sync"
	"time"
)

// A backlog estimates how long a transmitter needs for the bytes that it was given. It is
// for USB adapters and device servers, which cannot report when they have finished.
type backlog struct {
	mu     sync.Mutex
	at     time.Time // when add was last called
	length time.Duration
}

func (b *backlog) add(lineTime time.Duration) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.length, b.at = max(b.length-time.Since(b.at), 0)+lineTime, time.Now()
}

// left returns how long to wait once the transmitter has all the bytes. It includes a
// margin, since the bytes may have reached the transmitter late.
func (b *backlog) left() time.Duration {
	const lateness = 20 * time.Millisecond
	b.mu.Lock()
	defer b.mu.Unlock()
	return max(b.length-max(time.Since(b.at)-lateness, 0), 0)
}
