package replay

import (
	"context"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/format/recording"
	"github.com/faceplate-hmi/faceplate/internal/runtime/backoff"
	"github.com/faceplate-hmi/faceplate/wire"
)

// Line is the host's end of a line to a panel.
type Line interface {
	Send(context.Context, ...wire.Chunk) error
	Configure(wire.Port) error
	SetRTS(ready bool)
}

// Send repeats what the recorded host did, skipping the silence at the start. An emulated
// panel runs alongside to find out when the port's settings change.
func (f *File) Send(ctx context.Context, l Line, speed Speed) error {
	d := f.Device(device.Wiring{})
	port, warned := d.Port(), false
	var clock pace
	for e, err := range f.events(f.warn) {
		if err != nil {
			return err
		}
		if e.Kind == recording.FromHost || e.Kind == recording.CTS {
			if clock.since.IsZero() {
				clock = pace{speed, e.At, time.Now()}
			}
			if err := backoff.Sleep(ctx, clock.until(e.At)); err != nil {
				return err
			}
			// Change the port after the pause, so that the last answer comes at the old settings.
			d.Advance(e.At)
			if d.Port() != port {
				port = d.Port()
				if err := l.Configure(port); err != nil {
					return err
				}
			}
		}
		switch e.Kind {
		case recording.CTS:
			l.SetRTS(e.On)
		case recording.FromHost:
			chunks := e.Chunks
			if !port.NinthBit {
				chunks = []wire.Chunk{{Data: bytesOf(e)}}
				if !warned && hasMark(e.Chunks) {
					warned = true
					f.warn("bytes that were recorded with the wrong parity are sent with the right one")
				}
			}
			err = l.Send(ctx, chunks...)
		}
		if err == nil {
			err = e.Apply(d)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func hasMark(chunks []wire.Chunk) bool {
	return len(chunks) > 1 || len(chunks) == 1 && chunks[0].Marked
}
