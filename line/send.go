package line

import (
	"context"
	"errors"
	"slices"

	"github.com/faceplate-hmi/faceplate/wire"
)

// An inlineMarker is a [markWriter] whose encoder may be able to do without the wait.
type inlineMarker interface{ marksInline() bool }

// Write sends p and never blocks. It takes all of p or, with [ErrNoPeer] or
// [ErrFull], none. What is queued when the peer leaves is dropped.
func (l *Line) Write(p []byte) (int, error) {
	v := l.latest()
	if v == nil {
		return 0, ErrNoPeer
	}
	if err := v.write(wire.Chunk{Data: p}); err != nil {
		return 0, err
	}
	return len(p), nil
}

// Send sends chunks of any length, and waits until the operating system has taken
// them. A marked chunk needs [Options.Host] and a port with a ninth bit. Only one
// goroutine at a time may call it.
func (l *Line) Send(ctx context.Context, chunks ...wire.Chunk) error {
	if slices.ContainsFunc(chunks, func(c wire.Chunk) bool { return c.Marked }) && (!l.options.Host || !l.port.Load().NinthBit) {
		return errors.New("only the host of a line with a ninth bit can send a marked byte")
	}
	v := l.latest()
	if v == nil {
		return ErrNoPeer
	}
	// An encoded byte may take many, as when it changes the parity.
	const mostGrowth = 16
	limit := max(l.options.QueueLimit/mostGrowth, 1)
	marker, switchesParity := v.peer.(markWriter)
	if inline, ok := v.peer.(inlineMarker); v.plain || ok && inline.marksInline() {
		switchesParity = false
	}
	var batch []wire.Chunk // goes out in one write, so that a call has no gap
	size := 0
	flush := func() error {
		err := v.out.drain(ctx)
		if err == nil && size > 0 {
			if err = v.write(batch...); err == nil {
				err = v.out.drain(ctx)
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
				v.echo.expect(data, l.port.Load())
			}
			if err := marker.writeMarked(data); err != nil {
				return err
			}
		}
	}
	return flush()
}

// Drain waits until the operating system has taken every queued byte. It
// returns [ErrNoPeer] if the latest peer left with bytes unsent.
func (l *Line) Drain(ctx context.Context) error {
	v := l.latest()
	if v == nil {
		return nil
	}
	return v.out.drain(ctx)
}

// SetRTS tells the other end whether this one is ready, now and after each
// reconnect. It acts only on a port with a handshake, and does not block.
func (l *Line) SetRTS(ready bool) {
	l.notReady.Store(!ready)
	if v := l.latest(); v != nil {
		l.driveRTS(v)
	}
}

func (l *Line) driveRTS(v *visit) {
	if driver, ok := v.peer.(rtsDriver); ok && l.port.Load().Handshake {
		driver.setRTS(!l.notReady.Load())
	}
}
