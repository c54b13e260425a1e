package host

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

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
	most, cols := d.Size()
	if len(rows) > most {
		return fmt.Errorf("the %s has %d rows, not %d", d.model.Name, most, len(rows))
	}
	for _, text := range rows {
		if err := d.checkNumber(text, cols); err != nil {
			return err
		}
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
	_, cols := d.Size()
	if err := d.checkNumber(text, cols-col); err != nil {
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
		return d.unsupported(fmt.Sprintf("%q cursor", c.Style))
	}
	if err := d.checkPlace(c.Row, c.Col); err != nil {
		return err
	}
	return d.change(ctx, func(s *screen) { s.cursor, s.cursorSet = c, true })
}

func (d *driver) DefineGlyph(ctx context.Context, r rune, g lcd.Glyph) error {
	return d.withBus(ctx, func() error {
		if _, err := d.assignGlyph(r, g); err != nil {
			return err
		}
		return d.draw(ctx)
	})
}

func (d *driver) assignGlyph(r rune, dots lcd.Glyph) (slot int, err error) {
	s := &d.screen
	if same := []rune(norm.NFC.String(string(r))); len(same) == 1 { // text is normalised too, before it is looked up
		r = same[0]
	}
	for y := range dots {
		dots[y] &= lcd.RowMask
	}
	slot = s.slotOf(r)
	switch {
	case len(d.drive.Glyphs) == 0:
		return 0, d.unsupported("command that defines a glyph")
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
	return d.change(ctx, func(s *screen) { s.redraw = max(s.redraw, redrawAll) })
}

func (d *driver) checkPlace(row, col int) error {
	if rows, cols := d.Size(); row < 0 || row >= rows || col < 0 || col >= cols {
		return fmt.Errorf("row %d, column %d is off the %s, which has %d rows and %d columns, counted from 0",
			row, col, d.model.Name, rows, cols)
	}
	return nil
}

// cells converts text to at most limit cells, using the defined glyphs and transliteration.
func (d *driver) cells(text string, limit int) []cell {
	if d.drive.OnlyNumbers { // the panel aligns the number itself
		return numberCells(strings.TrimSpace(text))
	}
	var cells []cell
	for _, r := range norm.NFC.String(text) {
		if len(cells) >= limit {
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
	return cells[:min(len(cells), limit)]
}

func (d *driver) change(ctx context.Context, edit func(*screen)) error {
	return d.withBus(ctx, func() error {
		edit(&d.screen)
		return d.draw(ctx)
	})
}

// draw sends the differences between the wanted screen and what the panel shows.
func (d *driver) draw(ctx context.Context) error {
	s := &d.screen
	if d.needsRestore.Swap(false) {
		s.redraw = clearAndRedraw
	}
	b := &batch{}
	d.beforeDrawing(b)
	if d.screenDirty.Swap(false) {
		s.invalidate()
	}
	needed := s.redraw
	s.drawn = true
	s.update(b, d)
	err := d.send(ctx, b)
	if err != nil {
		s.redraw = max(needed, redrawAll)
	}
	if errors.Is(err, line.ErrNoPeer) { // restore the screen once a peer has opened its port
		d.needsRestore.Store(true)
	}
	return err
}

// restore draws the screen again if a restart, an error or the redraw timer calls for that.
func (d *driver) restore(ctx context.Context) error {
	if s := &d.screen; s.drawn && (d.needsRestore.Load() || s.redraw != redrawChanges) {
		return d.draw(ctx)
	}
	return nil
}

// applySetting sends a command, and repeats it with each redraw until a setting of the same name replaces it.
func (d *driver) applySetting(ctx context.Context, name string, c *wire.Command, values ...int) error {
	return d.withBus(ctx, func() error { return d.applySettingBatch(ctx, name, batchOf(c, values...)) })
}

func (d *driver) applySettingBatch(ctx context.Context, name string, b *batch) error {
	if b.err != nil {
		return b.err
	}
	d.removeSetting(name)
	d.screen.settings = append(d.screen.settings, setting{name, b.steps})
	return d.send(ctx, b)
}

func (d *driver) removeSetting(name string) {
	d.screen.settings = slices.DeleteFunc(d.screen.settings, func(s setting) bool { return s.name == name })
}

// releaseScreen sends commands that make the panel draw the whole screen itself. The next drawing clears it.
func (d *driver) releaseScreen(ctx context.Context, b *batch) error {
	if b.err != nil {
		return b.err
	}
	s := &d.screen
	fill(s.want, blank)
	s.drawn, s.redraw = false, clearAndRedraw
	return d.send(ctx, b)
}
