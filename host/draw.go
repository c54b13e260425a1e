package host

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/faceplate-hmi/faceplate/internal/text/translit"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/line"
	"github.com/faceplate-hmi/faceplate/wire"
)

func (d *driver) Show(ctx context.Context, rows ...string) error {
	if err := d.checkRows(rows); err != nil {
		return err
	}
	return d.change(ctx, func(s *screen) { d.layOut(s, rows) })
}

func (d *driver) checkRows(rows []string) error {
	if most, _ := d.Size(); len(rows) > most {
		return fmt.Errorf("the %s has %d rows, not %d", d.model.Name, most, len(rows))
	}
	return nil
}

func (d *driver) layOut(s *screen, rows []string) {
	fill(s.want, blank)
	for row, text := range rows {
		copy(s.want[row*s.cols:], d.cells(text, s.cols))
	}
}

func (d *driver) WriteAt(ctx context.Context, row, col int, text string) error {
	if err := d.checkPlace(row, col); err != nil {
		return err
	}
	return d.change(ctx, func(s *screen) { copy(s.want[row*s.cols+col:], d.cells(text, s.cols-col)) })
}

func (d *driver) Clear(ctx context.Context) error { return d.Show(ctx) }

func (d *driver) SetCursor(ctx context.Context, c lcd.Cursor) error {
	if c.Style == "" {
		c.Style = lcd.CursorNone
	}
	if c.Style != lcd.CursorNone && !slices.Contains(d.drive.Cursors, c.Style) {
		return d.lacks(fmt.Sprintf("%q cursor", c.Style))
	}
	if err := d.checkPlace(c.Row, c.Col); err != nil {
		return err
	}
	return d.change(ctx, func(s *screen) { s.cursor, s.cursorSet = c, true })
}

func (d *driver) DefineGlyph(ctx context.Context, r rune, g lcd.Glyph) error {
	return d.inTurn(ctx, func() error {
		if _, err := d.allotGlyph(r, g); err != nil {
			return err
		}
		return d.draw(ctx)
	})
}

func (d *driver) allotGlyph(r rune, dots lcd.Glyph) (slot int, err error) {
	s := &d.screen
	if same := []rune(norm.NFC.String(string(r))); len(same) == 1 { // as text is read
		r = same[0]
	}
	for y := range dots {
		dots[y] &= lcd.RowMask
	}
	switch slot = s.slotOf(r); {
	case len(d.drive.Glyphs) == 0:
		return 0, d.lacks("command that defines a glyph")
	case slot >= 0:
		s.glyphs[slot] = glyph{r, dots, s.glyphs[slot].sent && s.glyphs[slot].dots == dots}
		return slot, nil
	case len(s.glyphs) == len(d.drive.Glyphs):
		return 0, fmt.Errorf("the %s holds %d glyphs, and %q would be one more", d.model.Name, len(s.glyphs), r)
	}
	s.glyphs = append(s.glyphs, glyph{rune: r, dots: dots})
	return len(s.glyphs) - 1, nil
}

func (d *driver) Redraw(ctx context.Context) error {
	return d.change(ctx, func(s *screen) { s.need = max(s.need, needModes) })
}

func (d *driver) checkPlace(row, col int) error {
	if rows, cols := d.Size(); row < 0 || row >= rows || col < 0 || col >= cols {
		return fmt.Errorf("row %d, column %d is off the %s, which has %d rows and %d columns, counted from 0",
			row, col, d.model.Name, rows, cols)
	}
	return nil
}

// cells returns up to most cells that spell text.
func (d *driver) cells(text string, most int) []cell {
	var cells []cell
	for _, r := range norm.NFC.String(text) {
		if len(cells) >= most {
			break
		}
		if slot := d.screen.slotOf(r); slot >= 0 {
			cells = append(cells, firstGlyph-cell(slot))
			continue
		}
		for _, shown := range translit.Spell(r, d.has) {
			cells = append(cells, cell(shown))
		}
	}
	return cells[:min(len(cells), most)]
}

func (d *driver) change(ctx context.Context, edit func(*screen)) error {
	return d.inTurn(ctx, func() error {
		edit(&d.screen)
		return d.draw(ctx)
	})
}

// draw sends what differs between the panel and the wanted screen.
func (d *driver) draw(ctx context.Context) error {
	s := &d.screen
	if d.lost.Swap(false) {
		s.need = needClearing
	}
	b := &batch{}
	if o, ok := d.protocol.(overlayer); ok {
		o.beforeDrawing(b)
	}
	if d.scribbled.Swap(false) {
		s.forget()
	}
	needed := s.need
	s.drawn = true
	s.update(b, d)
	err := d.send(ctx, b)
	if err != nil {
		s.need = max(needed, needModes)
	}
	if errors.Is(err, line.ErrNoPeer) { // the one that comes needs time to open its port
		d.lost.Store(true)
	}
	return err
}

// overlayer is a family whose panel can change its screen by itself.
type overlayer interface {
	// beforeDrawing ends what would spoil the wanted screen, and notes what is lost.
	beforeDrawing(*batch)
}

// restore draws again what a restart or a failure has cost.
func (d *driver) restore(ctx context.Context) error {
	if s := &d.screen; s.drawn && (d.lost.Load() || s.need != needNothing) {
		return d.draw(ctx)
	}
	return nil
}

// keep sends a command, and again with each redraw, until another takes its name.
func (d *driver) keep(ctx context.Context, name string, c *wire.Command, values ...int) error {
	return d.inTurn(ctx, func() error { return d.keepBatch(ctx, name, batchOf(c, values...)) })
}

func (d *driver) keepBatch(ctx context.Context, name string, b *batch) error {
	if b.err != nil {
		return b.err
	}
	d.drop(name)
	d.screen.kept = append(d.screen.kept, setting{name, b.steps})
	return d.send(ctx, b)
}

func (d *driver) drop(name string) {
	d.screen.kept = slices.DeleteFunc(d.screen.kept, func(s setting) bool { return s.name == name })
}

// handOver sends commands that leave the whole screen to the panel, until the
// next drawing clears it.
func (d *driver) handOver(ctx context.Context, b *batch) error {
	if b.err != nil {
		return b.err
	}
	s := &d.screen
	fill(s.want, blank)
	s.drawn, s.need = false, needClearing
	return d.send(ctx, b)
}
