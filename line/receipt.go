package line

import (
	"errors"

	"github.com/faceplate-hmi/faceplate/wire"
)

// ErrUnconfirmed says that the peer left before it was known to have the bytes.
var ErrUnconfirmed = errors.New("the connection ended before the other end had confirmed the bytes")

// A Receipt tells whether written bytes have left: a TCP
// peer has acknowledged them, a pty's client has read them, or a serial driver has
// passed them on. Outside Linux, it is enough that the operating system took them.
// The zero Receipt is that of no bytes.
type Receipt struct {
	out *outbox
	end int64
}

// WriteWithReceipt is [Line.Write], for bytes whose arrival matters.
func (l *Line) WriteWithReceipt(p []byte) (Receipt, error) {
	v := l.latest()
	if v == nil {
		return Receipt{}, ErrNoPeer
	}
	if err := v.write(wire.Chunk{Data: p}); err != nil {
		return Receipt{}, err
	}
	v.out.mu.Lock()
	defer v.out.mu.Unlock()
	return Receipt{v.out, v.out.accepted}, nil
}

// Left reports whether the bytes have left, and does not block. Once they never
// can, the error is [ErrUnconfirmed].
func (r Receipt) Left() (bool, error) {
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

// A deliveryCounter is a peer that knows how many of the bytes that the operating
// system has taken are still on their way.
type deliveryCounter interface {
	undelivered() (int, error)
}

// countDelivered brings delivered up to date while the peer is there. The caller holds mu.
func (o *outbox) countDelivered() {
	if o.closed {
		return
	}
	onTheWay := 0
	if counter, ok := o.peer.(deliveryCounter); ok {
		var err error
		if onTheWay, err = counter.undelivered(); err != nil {
			return
		}
	}
	o.delivered = max(o.delivered, o.accepted-int64(o.unsent+onTheWay))
}
