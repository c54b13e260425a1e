package demo

import (
	"context"
	"errors"
	"strconv"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// qtpKeypad holds each key's code and legend, by row and column.
type qtpKeypad [6][4]struct {
	code   byte
	legend string
}

func (k *qtpKeypad) number(row, col int) int { return len(k)*col + row }

func (k *qtpKeypad) legends() view.Legends {
	legends := view.Legends{}
	for row, keys := range k {
		for col, key := range keys {
			legends[strconv.Itoa(k.number(row, col))] = view.Legend{Plain: key.legend}
		}
	}
	return legends
}

// qtpAdapter programs the key codes. A QTP cannot report what it shows, so its repair always redraws.
type qtpAdapter struct {
	*host.QTP
	keypad *qtpKeypad
}

// setUp switches the key click off, so that a beep always means a refused key.
func (p qtpAdapter) setUp(ctx context.Context) error {
	const click, stored = false, false
	return errors.Join(p.SetKeyClick(ctx, click, stored), p.Show(ctx, "", centred("Storing key codes")),
		p.storeKeyCodes(ctx))
}

func (qtpAdapter) updateIndicators(context.Context, frame, frame) error { return nil }

func (p qtpAdapter) repair(ctx context.Context, _ frame) error {
	return errors.Join(p.Redraw(ctx), p.storeKeyCodes(ctx))
}

// storeKeyCodes writes the key codes to the EEPROM, unless the presence byte shows that this has been done.
func (p qtpAdapter) storeKeyCodes(ctx context.Context) error {
	const codesStored = 0xA5
	if presence, err := p.Presence(ctx); err != nil || presence == codesStored {
		return err
	}
	for row, keys := range p.keypad {
		for col, key := range keys {
			if err := p.SetKeyCode(ctx, p.keypad.number(row, col), key.code); err != nil {
				return err
			}
		}
	}
	return p.SetPresence(ctx, codesStored)
}
