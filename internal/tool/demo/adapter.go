package demo

import (
	"context"
	"errors"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// qtermFittings notice a restart by reading the top left cell back.
type qtermFittings struct{ *host.QTERM }

func (p qtermFittings) setUp(ctx context.Context) error {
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

func (p qtermFittings) signal(ctx context.Context, from, to frame) (err error) {
	const leftmost = 5 // the panel counts from the right (2.2.26)
	for n, state := range to.lamps {
		if state != from.lamps[n] {
			err = errors.Join(err, p.SetLED(ctx, leftmost-n, state))
		}
	}
	return err
}

func (p qtermFittings) check(ctx context.Context, shown frame) error {
	corner, err := p.CharacterAt(ctx, 0, 0)
	if err != nil || corner == shown.rows[0][0] {
		return err
	}
	return p.Redraw(ctx)
}

// aptFittings need no check, since the driver hears the terminal's reset byte.
type aptFittings struct{ *host.APT }

const bell = '🔔'

var bellDots = lcd.Glyph{0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b00000, 0b00100}

func (p aptFittings) setUp(ctx context.Context) error {
	return errors.Join(lendGlyphs(ctx, p, "↑↓√"), p.DefineGlyph(ctx, bell, bellDots))
}

// signal gives each row the alarm of its own number.
func (p aptFittings) signal(ctx context.Context, from, to frame) (err error) {
	for row, rings := range to.bells {
		switch {
		case rings == from.bells[row]:
		case rings:
			err = errors.Join(err, p.SetAlarm(ctx, row, row, bellColumn, bell))
		default:
			err = errors.Join(err, p.ClearAlarm(ctx, row))
		}
	}
	return err
}

func (aptFittings) check(context.Context, frame) error { return nil }

// kubeFittings never hear from their display, so they repeat the screen.
type kubeFittings struct{ host.Panel }

func (p kubeFittings) setUp(ctx context.Context) error          { return lendGlyphs(ctx, p, "€") }
func (kubeFittings) signal(context.Context, frame, frame) error { return nil }
func (p kubeFittings) check(ctx context.Context, _ frame) error { return p.Redraw(ctx) }

// lendGlyphs gives a panel the font's shapes for characters that its ROM lacks.
func lendGlyphs(ctx context.Context, p host.Panel, characters string) (err error) {
	for _, r := range characters {
		if dots, ok := lcd.GlyphOf(r); ok {
			err = errors.Join(err, p.DefineGlyph(ctx, r, dots))
		}
	}
	return err
}
