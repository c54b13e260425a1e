package line

import (
	"context"
	"errors"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// An orderedMarkWriter is a [markWriter] whose encoder may be able to send a ninth bit without blocking.
type orderedMarkWriter interface{ canMarkWithoutWaiting() bool }

// Write sends p and never blocks. It accepts all of p, or returns [ErrNoPeer] or
// [ErrFull] and accepts none. Bytes that are queued when the peer disconnects are dropped.
func (l *Line) Write(p []byte) (int, error) {
	conn := l.latest()
	if conn == nil {
		return 0, ErrNoPeer
	}
	if err := conn.write(wire.Chunk{Data: p}); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Send sends chunks of any length, and waits until the operating system has taken
// them. A marked chunk needs [Options.Host] and a port with a ninth bit. Only one
// goroutine at a time may call it.
func (l *Line) Send(ctx context.Context, chunks ...wire.Chunk) error {
	hasMarks := slices.ContainsFunc(chunks, func(c wire.Chunk) bool { return c.Marked })
	if hasMarks && (!l.options.Host || !l.port.Load().NinthBit) {
		return errors.New("only the host of a line with a ninth bit can send a marked byte")
	}
	conn := l.latest()
	if conn == nil {
		return ErrNoPeer
	}
	// Encoding can turn one byte into many, as when it changes the parity, and all must fit the queue.
	const maxGrowth = 16
	limit := max(l.options.QueueLimit/maxGrowth, 1)
	marker, switchesParity := conn.peer.(markWriter)
	if ordered, ok := conn.peer.(orderedMarkWriter); conn.plain || ok && ordered.canMarkWithoutWaiting() {
		switchesParity = false
	}
	var batch []wire.Chunk // sent in one write, so that a bus message has no gap
	size := 0
	flush := func() error {
		err := conn.out.drain(ctx)
		if err == nil && size > 0 {
			err = conn.write(batch...)
			if err == nil {
				err = conn.out.drain(ctx)
			}
		}
		batch, size = batch[:0], 0
		return err
	}
	for _, c := range chunks {
		for data := range slices.Chunk(c.Data, limit) {
			apart := c.Marked && switchesParity
			if apart || size+len(data) > limit {
				if err := flush(); err != nil {
					return err
				}
			}
			if !apart {
				batch, size = append(batch, wire.Chunk{Data: data, Marked: c.Marked}), size+len(data)
				continue
			}
			if l.options.DropEcho {
				conn.echo.expect(data, l.port.Load())
			}
			if err := marker.writeMarked(data); err != nil {
				return err
			}
		}
	}
	return flush()
}

// Drain waits until the operating system has taken every queued byte. It
// returns [ErrNoPeer] if the latest peer disconnected with bytes unsent.
func (l *Line) Drain(ctx context.Context) error {
	conn := l.latest()
	if conn == nil {
		return nil
	}
	return conn.out.drain(ctx)
}

// SetRTS tells the other end whether this one is ready, now and after each
// reconnect. It acts only on a port with a handshake, and does not block.
func (l *Line) SetRTS(ready bool) {
	l.notReady.Store(!ready)
	if conn := l.latest(); conn != nil {
		l.driveRTS(conn)
	}
}

func (l *Line) driveRTS(conn *connection) {
	if driver, ok := conn.peer.(rtsDriver); ok && l.port.Load().Handshake {
		driver.setRTS(!l.notReady.Load())
	}
}
