package demo

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// qtermAdapter sets the LEDs. It detects a restart by reading back the top left cell.
type qtermAdapter struct{ *host.QTERM }

func (p qtermAdapter) setUp(ctx context.Context) error {
	const (
		click, repeat = false, true
		repeatPeriod  = 500 * time.Millisecond // slow enough that a click types one digit
		beepTime      = 150 * time.Millisecond // short, since beeps queue up
	)
	return errors.Join(
		p.SetBacklight(ctx, true),
		p.SetKeyMode(ctx, click, repeat),
		p.SetRepeatPeriod(ctx, repeatPeriod),
		p.SetBeepTime(ctx, beepTime),
	)
}

func (p qtermAdapter) updateIndicators(ctx context.Context, from, to frame) (err error) {
	const leftmost = 5 // the panel counts from the right (2.2.26)
	for n, state := range to.lamps {
		if state != from.lamps[n] {
			err = errors.Join(err, p.SetLED(ctx, leftmost-n, state))
		}
	}
	return err
}

func (p qtermAdapter) repair(ctx context.Context, shown frame) error {
	corner, err := p.CharacterAt(ctx, 0, 0)
	if err != nil || corner == shown.rows[0][0] {
		return err
	}
	return p.Redraw(ctx)
}

// aptAdapter blinks the bells. It needs no repair, because the driver redraws after the terminal's reset byte.
type aptAdapter struct{ *host.APT }

const bell = '🔔'

var bellDots = lcd.Glyph{0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b00000, 0b00100}

func (p aptAdapter) setUp(ctx context.Context) error {
	return errors.Join(defineFontGlyphs(ctx, p, "↑↓√"), p.DefineGlyph(ctx, bell, bellDots))
}

// updateIndicators blinks the bell in row n with the terminal's alarm n.
func (p aptAdapter) updateIndicators(ctx context.Context, from, to frame) (err error) {
	for row, blinks := range to.bells {
		switch {
		case blinks == from.bells[row]:
		case blinks:
			err = errors.Join(err, p.SetAlarm(ctx, row, row, bellColumn, bell))
		default:
			err = errors.Join(err, p.ClearAlarm(ctx, row))
		}
	}
	return err
}

func (aptAdapter) repair(context.Context, frame) error { return nil }

// basicAdapter is for a panel that cannot be queried, such as the KUBE, so its repair always redraws.
type basicAdapter struct{ host.Panel }

func (p basicAdapter) setUp(ctx context.Context) error                    { return defineFontGlyphs(ctx, p, "€") }
func (basicAdapter) updateIndicators(context.Context, frame, frame) error { return nil }
func (p basicAdapter) repair(ctx context.Context, _ frame) error          { return p.Redraw(ctx) }

// defineFontGlyphs defines glyphs from our font for characters that the panel's ROM lacks.
func defineFontGlyphs(ctx context.Context, p host.Panel, characters string) (err error) {
	for _, r := range characters {
		if dots, ok := lcd.GlyphOf(r); ok {
			err = errors.Join(err, p.DefineGlyph(ctx, r, dots))
		}
	}
	return err
}
