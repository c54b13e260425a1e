package line

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/wire"
)

// ErrUnconfirmed means that the peer disconnected before it was known to have the bytes.
var ErrUnconfirmed = errors.New("the connection ended before the other end had confirmed the bytes")

// A Receipt tells whether written bytes have been delivered, which means that a TCP peer
// has acknowledged them, a pty's client has read them, or a serial driver has sent them.
// Outside Linux, it is enough that the operating system accepted them. The zero Receipt
// stands for no bytes, and counts as delivered.
type Receipt struct {
	out *sendQueue
	end int64
}

// WriteWithReceipt is like [Line.Write], but returns a [Receipt] for the bytes.
func (l *Line) WriteWithReceipt(p []byte) (Receipt, error) {
	conn := l.latest()
	if conn == nil {
		return Receipt{}, ErrNoPeer
	}
	if err := conn.write(wire.Chunk{Data: p}); err != nil {
		return Receipt{}, err
	}
	conn.out.mu.Lock()
	defer conn.out.mu.Unlock()
	return Receipt{conn.out, conn.out.accepted}, nil
}

// Delivered reports whether the bytes have been delivered, and does not block. It returns
// [ErrUnconfirmed] if the connection ended first.
func (r Receipt) Delivered() (bool, error) {
	if r.out == nil {
		return true, nil
	}
	r.out.mu.Lock()
	defer r.out.mu.Unlock()
	r.out.countDelivered()
	switch {
	case r.out.delivered >= r.end:
		return true, nil
	case r.out.closed:
		return false, ErrUnconfirmed
	}
	return false, nil
}

// A deliveryCounter is a peer that can count the bytes that the operating system has
// accepted but not yet delivered.
type deliveryCounter interface {
	undelivered() (int, error)
}

// countDelivered updates delivered while the peer is connected. The caller holds mu.
func (q *sendQueue) countDelivered() {
	if q.closed {
		return
	}
	inFlight := 0
	if counter, ok := q.peer.(deliveryCounter); ok {
		var err error
		inFlight, err = counter.undelivered()
		if err != nil {
			return
		}
	}
	q.delivered = max(q.delivered, q.accepted-int64(q.unsent+inFlight))
}
