package line

import (
	"context"
	"sync"
	"time"
)

const (
	// A peer that has closed its sending side is kept until nothing has been written
	// to it for lingerQuiet, but no longer than lingerLimit.
	lingerQuiet = time.Second
	lingerLimit = 30 * time.Second
)

// A sendQueue holds the bytes for one peer, and is discarded with it. It writes at once if
// it can, and starts a writer goroutine only for bytes that would block.
type sendQueue struct {
	peer  peer
	limit int
	shut  chan struct{} // closed when the peer accepts no more bytes

	mu      sync.Mutex
	queue   []byte
	unsent  int           // bytes in the queue, plus those that the writer is writing
	flushed chan struct{} // closed when the writer ends; nil when there is none
	written bool          // there was a write since linger last checked
	closed  bool

	accepted, delivered int64 // byte totals, for a [Receipt]
}

func newSendQueue(p peer, limit int) *sendQueue {
	return &sendQueue{peer: p, limit: limit, shut: make(chan struct{})}
}

// write sends or queues all of p, or none of it.
func (q *sendQueue) write(p []byte) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.closed {
		return ErrNoPeer
	}
	if len(p) > q.limit-q.unsent {
		return ErrFull
	}
	q.written = true
	rest := p
	if q.flushed == nil && len(p) > 0 {
		n, err := q.peer.tryWrite(p)
		if err != nil {
			q.stopSending()
			return ErrNoPeer
		}
		rest = p[n:]
	}
	q.accepted += int64(len(p))
	if len(rest) > 0 {
		q.queue = append(q.queue, rest...)
		q.unsent += len(rest)
		if q.flushed == nil {
			q.flushed = make(chan struct{})
			go q.flush()
		}
	}
	return nil
}

// flush is the writer goroutine. It returns when the queue is empty.
func (q *sendQueue) flush() {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.queue) > 0 {
		// Writing in small steps frees room in the queue as the peer reads.
		step := q.queue[:min(len(q.queue), readBufferSize)]
		q.queue = q.queue[len(step):]
		q.mu.Unlock()
		n, err := q.peer.Write(step)
		q.mu.Lock()
		q.unsent -= max(n, 0)
		if err != nil {
			q.stopSending()
		}
	}
	q.queue = nil
	close(q.flushed)
	q.flushed = nil
}

// stopSending discards the queue and refuses further writes. It leaves the peer open,
// since what the peer sent before it disconnected must still be read. The caller holds mu.
func (q *sendQueue) stopSending() {
	if !q.closed {
		q.countDelivered()
		q.closed, q.queue = true, nil
		close(q.shut)
	}
}

func (q *sendQueue) isOpen() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return !q.closed
}

func (q *sendQueue) drain(ctx context.Context) error {
	for {
		q.mu.Lock()
		flushed, unsent := q.flushed, q.unsent
		q.mu.Unlock()
		if unsent == 0 {
			return nil
		}
		if flushed == nil {
			return ErrNoPeer
		}
		select {
		case <-flushed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// linger waits so that the replies to a peer's last bytes can still be sent.
func (q *sendQueue) linger(replaced <-chan struct{}) {
	for range lingerLimit / lingerQuiet {
		q.mu.Lock()
		q.written = false
		q.mu.Unlock()
		select {
		case <-time.After(lingerQuiet):
		case <-replaced:
			return
		case <-q.shut:
			return
		}
		q.mu.Lock()
		quiet := !q.written && q.unsent == 0
		q.mu.Unlock()
		if quiet {
			return
		}
	}
}

// close discards the queue, closes the peer and waits for the writer.
func (q *sendQueue) close() {
	q.mu.Lock()
	q.stopSending()
	flushed := q.flushed
	q.mu.Unlock()
	_ = q.peer.Close() // the peer is not used again, even if this fails
	if flushed != nil {
		<-flushed
	}
}
