package tap

import (
	"bytes"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/recording"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	// maxBehind is how many bytes may wait for the mirror.
	maxBehind = 8 << 20
	// eventSize is what an event counts for, beside its bytes.
	eventSize = 128

	// lineChanged says that a line's status is new. It is never recorded.
	lineChanged recording.Kind = "line"
)

// queue carries events to the mirror, in the order of their times.
type queue struct {
	epoch time.Time
	wake  chan struct{}

	mu     sync.Mutex
	events []recording.Event
	size   int
}

func newQueue() *queue { return &queue{epoch: time.Now(), wake: make(chan struct{}, 1)} }

// add copies c and never waits. What does not fit becomes one gap.
func (q *queue) add(kind recording.Kind, c wire.Chunk) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.size > maxBehind {
		return
	}
	e := recording.Event{At: time.Since(q.epoch), Kind: kind}
	if q.size += eventSize + len(c.Data); q.size > maxBehind {
		e.Kind = recording.Gap
	} else {
		e.Chunks = []wire.Chunk{{Data: bytes.Clone(c.Data), Marked: c.Marked}}
	}
	q.events = append(q.events, e)
	select {
	case q.wake <- struct{}{}:
	default:
	}
}

// take returns all that has happened up to now.
func (q *queue) take() (events []recording.Event, now time.Duration) {
	q.mu.Lock()
	defer q.mu.Unlock()
	events, q.events, q.size = q.events, nil, 0
	return events, time.Since(q.epoch)
}
