package host

import (
	"context"
	"errors"
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
)

var errNotMultidrop = fmt.Errorf("%w: this needs mode=multidrop", errors.ErrUnsupported)

// ReadEntry takes keys from [Panel.Keys] up to the next end of packet, which is CR
// unless the QDATA file says otherwise, and returns them without it. If ctx ends
// first, it returns those that it has taken.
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
	for i, key := range keys {
		if i < len(keys)-1 {
			entry = append(entry, key.Code)
		}
	}
	return entry, len(keys) > 0, err
}

// Broadcast shows rows on every unit of a multidrop bus that is not being typed
// on, until its next drawing. No unit answers.
func (p *QTERM) Broadcast(ctx context.Context, rows ...string) error {
	if p.poll == nil {
		return errNotMultidrop
	}
	if err := p.checkRows(rows); err != nil {
		return err
	}
	return p.inTurn(ctx, func() error {
		s, b := newScreen(p.Size()), &batch{}
		p.layOut(&s, rows)
		s.update(b, p.driver)
		for _, d := range p.bus.members() {
			d.screen.drawn, d.screen.need = false, needClearing
		}
		for rest := b.steps; len(rest) > 0; {
			var part piece
			part, rest = nextPiece(rest, p.drive.Burst)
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
