package demo

import (
	"context"
	"errors"
	"strconv"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// qtpKeypad is what each key sends and what is printed on it, by row and column.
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

// qtpFittings cannot ask what the panel shows, so they repeat the screen.
type qtpFittings struct {
	*host.QTP
	keypad *qtpKeypad
}

// setUp silences the keys, so that a beep means a refusal.
func (p qtpFittings) setUp(ctx context.Context) error {
	const click, stored = false, false
	return errors.Join(p.SetKeyClick(ctx, click, stored), p.Show(ctx, "", centred("Storing key codes")), p.install(ctx))
}

func (qtpFittings) signal(context.Context, frame, frame) error { return nil }

func (p qtpFittings) check(ctx context.Context, _ frame) error {
	return errors.Join(p.Redraw(ctx), p.install(ctx))
}

// install writes the key codes to the EEPROM, unless its presence byte says that
// they are there.
func (p qtpFittings) install(ctx context.Context) error {
	const installed = 0xA5
	if presence, err := p.Presence(ctx); err != nil || presence == installed {
		return err
	}
	for row, keys := range p.keypad {
		for col, key := range keys {
			if err := p.SetKeyCode(ctx, p.keypad.number(row, col), key.code); err != nil {
				return err
			}
		}
	}
	return p.SetPresence(ctx, installed)
}
