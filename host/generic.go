package host

import (
	"context"
	"time"
)

// protocol is the part of a driver that a family can replace. All methods but
// receive run while the driver has the bus.
type protocol interface {
	// setUp puts the panel into the modes that the other methods assume.
	setUp(*batch)
	// has reports whether the panel can show r.
	has(r rune) bool
	// put adds one character at the cursor.
	put(*batch, cell)
	// deliver sends as much as the panel can take at once.
	deliver(context.Context, piece) error
	// receive takes a byte that is no answer, and the earliest time at which the
	// panel may have had it ready. It runs under the bus's mu.
	receive(code byte, earliest time.Time)
}

// generic is the protocol of a panel that needs nothing beyond its [device.Drive].
// The families with a typed driver embed it.
type generic struct{ d *driver }

func (g generic) setUp(b *batch) { b.call(g.d.drive.SetUp...) }

func (g generic) has(r rune) bool {
	_, ok := g.d.codeIn(g.d.drive.Charset, r)
	return ok
}

func (g generic) put(b *batch, c cell) { b.character(g.d.drive.Table, g.d.codeOf(c)) }

func (g generic) deliver(ctx context.Context, p piece) error {
	return g.d.transmit(ctx, frame{piece: p})
}

func (g generic) receive(code byte, earliest time.Time) {
	if g.d.model.Keys != nil { // a display may pass on what a printer behind it sends
		g.d.receiveKeyByte(code, earliest)
	}
}
