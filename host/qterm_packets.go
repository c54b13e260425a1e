package host

import (
	"context"
	"errors"
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
)

var errNotMultidrop = fmt.Errorf("%w: this needs mode=multidrop", errors.ErrUnsupported)

// ReadEntry reads from [Panel.Keys] up to the next end of packet, and returns the codes before it. The end of
// packet is CR unless the QDATA file changes it. If ctx ends first, ReadEntry returns the codes so far.
func (p *QTERM) ReadEntry(ctx context.Context) (entry []byte, err error) {
	for keys := p.Keys(); ; {
		select {
		case <-ctx.Done():
			return entry, ctx.Err()
		case key, open := <-keys:
			switch {
			case !open:
				return entry, ErrClosed
			case key.Code == p.qterm.eop:
				return entry, nil
			}
			entry = append(entry, key.Code)
		}
	}
}

// Poll asks a multidrop unit for its finished entry. The protocol cannot tell an
// empty entry from none. Use it or [Panel.Keys], not both.
func (p *QTERM) Poll(ctx context.Context) (entry []byte, ok bool, err error) {
	if p.poll == nil {
		return nil, false, errNotMultidrop
	}
	keys, err := p.pollKeys(ctx, keyQueueLength)
	for _, key := range keys[:max(len(keys)-1, 0)] { // the last key is the end of packet
		entry = append(entry, key.Code)
	}
	return entry, len(keys) > 0, err
}

// Broadcast shows rows on every unit of a multidrop bus, until that unit's next drawing. A unit whose operator is
// typing ignores it. No unit answers.
func (p *QTERM) Broadcast(ctx context.Context, rows ...string) error {
	if p.poll == nil {
		return errNotMultidrop
	}
	if err := p.checkRows(rows); err != nil {
		return err
	}
	return p.withBus(ctx, func() error {
		s, b := newScreen(p.Size()), &batch{}
		p.layOut(&s, rows)
		s.update(b, p.driver)
		for _, d := range p.bus.listDrivers() {
			d.screen.drawn, d.screen.redraw = false, clearAndRedraw
		}
		for rest := b.steps; len(rest) > 0; {
			var part burst
			part, rest = nextBurst(rest, p.drive.Burst)
			f, err := p.qterm.packetTo(unitAddress(qtermcmd.Broadcast), part)
			if err == nil {
				err = p.transmit(ctx, f)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
