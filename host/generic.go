package host

import (
	"context"
	"time"
)

// protocol is the part of a driver that a family can override. All methods but receive run inside withBus.
type protocol interface {
	// setUp puts the panel into the modes that the other methods assume.
	setUp(*batch)
	// beforeDrawing is for a panel that changes its screen by itself: it stops that, or invalidates the screen.
	beforeDrawing(*batch)
	// has reports whether the panel can show r.
	has(r rune) bool
	// put appends the commands that write one character at the cursor.
	put(*batch, cell)
	// deliver sends one burst, with any framing and flow control that the panel needs.
	deliver(context.Context, burst) error
	// receive handles a byte that is not an answer. The time is the earliest at which its key may have been
	// pressed. The caller holds the bus's mu.
	receive(code byte, earliest time.Time)
}

// generic implements protocol from the [device.Drive] alone. The typed drivers' protocols embed it.
type generic struct{ d *driver }

func (g generic) setUp(b *batch) { b.call(g.d.drive.SetUp...) }

func (generic) beforeDrawing(*batch) {}

func (g generic) has(r rune) bool { return g.d.hasIn(g.d.drive.Charset, r) }

func (g generic) put(b *batch, c cell) { b.character(g.d.drive.Table, g.d.codeOf(c)) }

func (g generic) deliver(ctx context.Context, part burst) error {
	return g.d.transmit(ctx, frame{burst: part})
}

func (g generic) receive(code byte, earliest time.Time) {
	if g.d.model.Keys != nil { // a display without keys may forward bytes from a printer
		g.d.receiveKeyByte(code, earliest)
	}
}
