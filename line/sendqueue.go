package line

import (
	"context"
	"sync"
	"time"
)

const (
	// A peer that has stopped sending is kept until nothing has been written to
	// it for lingerQuiet, and for lingerLimit at most.
	lingerQuiet = time.Second
	lingerLimit = 30 * time.Second
)

// An outbox holds the bytes for one peer, and goes with it.
type outbox struct {
	peer  peer
	limit int
	shut  chan struct{} // closed when the peer takes no more

	mu      sync.Mutex
	queue   []byte
	unsent  int           // the queue and what the writer has taken from it
	flushed chan struct{} // closed when the writer ends; nil when there is none
	written bool          // since linger last looked
	closed  bool

	accepted, delivered int64 // totals, for a [Receipt]
}

func newOutbox(p peer, limit int) *outbox {
	return &outbox{peer: p, limit: limit, shut: make(chan struct{})}
}

func (o *outbox) write(p []byte) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed {
		return ErrNoPeer
	}
	if len(p) > o.limit-o.unsent {
		return ErrFull
	}
	o.written = true
	rest := p
	if o.flushed == nil && len(p) > 0 {
		n, err := o.peer.tryWrite(p)
		if err != nil {
			o.refuse()
			return ErrNoPeer
		}
		rest = p[n:]
	}
	o.accepted += int64(len(p))
	if len(rest) > 0 {
		o.queue = append(o.queue, rest...)
		o.unsent += len(rest)
		if o.flushed == nil {
			o.flushed = make(chan struct{})
			go o.flush()
		}
	}
	return nil
}

// flush is the writer goroutine. It ends with the queue.
func (o *outbox) flush() {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.queue) > 0 {
		// Small steps give room back to write as the peer reads.
		step := o.queue[:min(len(o.queue), readBufferSize)]
		o.queue = o.queue[len(step):]
		o.mu.Unlock()
		n, err := o.peer.Write(step)
		o.mu.Lock()
		o.unsent -= max(n, 0)
		if err != nil {
			o.refuse()
		}
	}
	o.queue = nil
	close(o.flushed)
	o.flushed = nil
}

// refuse ends the sending only: what the peer sent before it left is still to
// be read. The caller holds mu.
func (o *outbox) refuse() {
	if !o.closed {
		o.countDelivered()
		o.closed, o.queue = true, nil
		close(o.shut)
	}
}

func (o *outbox) isOpen() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return !o.closed
}

func (o *outbox) drain(ctx context.Context) error {
	for {
		o.mu.Lock()
		flushed, unsent := o.flushed, o.unsent
		o.mu.Unlock()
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

// linger gives the replies to a peer's last bytes time to go out.
func (o *outbox) linger(replaced <-chan struct{}) {
	for range lingerLimit / lingerQuiet {
		o.mu.Lock()
		o.written = false
		o.mu.Unlock()
		select {
		case <-time.After(lingerQuiet):
		case <-replaced:
			return
		case <-o.shut:
			return
		}
		o.mu.Lock()
		quiet := !o.written && o.unsent == 0
		o.mu.Unlock()
		if quiet {
			return
		}
	}
}

// close drops the queue and the peer, and waits for the writer.
func (o *outbox) close() {
	o.mu.Lock()
	o.refuse()
	flushed := o.flushed
	o.mu.Unlock()
	_ = o.peer.Close() // the peer is given up either way
	if flushed != nil {
		<-flushed
	}
}
