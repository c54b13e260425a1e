package bridge

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// Window selects which part of a screen a smaller one shows, and is the value of --window. The zero Window splits
// or joins rows if everything then fits, and otherwise follows the cursor and new text.
type Window struct {
	follows, fixed bool
	corner         place
}

type place struct{ row, col int }

// Set reads auto, follow or ROW,COL.
func (w *Window) Set(text string) error {
	switch strings.ToLower(text) {
	case "auto":
		*w = Window{}
	case "follow":
		*w = Window{follows: true}
	default:
		before, after, _ := strings.Cut(text, ",")
		row, rowErr := strconv.Atoi(strings.TrimSpace(before))
		col, colErr := strconv.Atoi(strings.TrimSpace(after))
		if rowErr != nil || colErr != nil || row < 0 || col < 0 {
			return errors.New("it takes auto, follow, or a corner such as 2,0")
		}
		*w = Window{fixed: true, corner: place{row, col}}
	}
	return nil
}

func (w *Window) String() string {
	switch {
	case w.fixed:
		return fmt.Sprintf("%d,%d", w.corner.row, w.corner.col)
	case w.follows:
		return "follow"
	}
	return "auto"
}

// Type names the flag's value.
func (*Window) Type() string { return "auto|follow|ROW,COL" }

// Check returns an error if the corner is outside the emulated screen.
func (w *Window) Check(from device.Config) error {
	if rows, cols := from.Size(); w.corner.row >= rows || w.corner.col >= cols {
		return fmt.Errorf("%v is off the %s, which has %d rows and %d columns, counted from 0",
			w, from.Model().Name, rows, cols)
	}
	return nil
}

type size struct{ rows, cols int }

func sizeOf(c device.Config) size {
	rows, cols := c.Size()
	return size{rows, cols}
}

func (s size) String() string { return fmt.Sprintf("%dx%d", s.rows, s.cols) }

// viewport places the emulated screen's cells on the real one.
type viewport struct {
	Window
	from, to size
	folds    int // how many real rows each emulated row takes
	joins    int // how many emulated rows share one real row
	last     device.Snapshot
}

func newViewport(w Window, emulated, shown device.Config) *viewport {
	from, to := sizeOf(emulated), sizeOf(shown)
	v := &viewport{Window: w, from: from, to: to, folds: 1, joins: 1}
	folds, joins := (from.cols+to.cols-1)/to.cols, (from.rows+to.rows-1)/to.rows
	switch {
	case w != Window{}:
	case folds*from.rows <= to.rows:
		v.folds = folds
	case joins*from.cols <= to.cols:
		v.joins = joins
	}
	return v
}

// locate returns the position of an emulated cell on the real screen, and whether it is visible.
func (v *viewport) locate(row, col int) (place, bool) {
	if v.folds > 1 {
		return place{row*v.folds + col/v.to.cols, col % v.to.cols}, true
	}
	if v.joins > 1 {
		return place{row / v.joins, row%v.joins*v.from.cols + col}, col < v.from.cols
	}
	p := place{row - v.corner.row, col - v.corner.col}
	return p, p.row >= 0 && p.row < v.to.rows && p.col >= 0 && p.col < v.to.cols
}

// split cuts the real screen's rows into the emulated rows that they show. The parts share grid's cells.
func (v *viewport) split(grid [][]rune) (parts [][]rune) {
	if v.joins == 1 {
		return grid
	}
	for _, row := range grid {
		parts = slices.AppendSeq(parts, slices.Chunk(row[:v.joins*v.from.cols], v.from.cols))
	}
	return parts
}

// follow moves the window as little as possible to show new text. A cursor that has moved takes priority.
func (v *viewport) follow(s device.Snapshot) {
	if v.fixed || v.folds > 1 || v.joins > 1 {
		return
	}
	// Go backward, so that the start of a change is visible if not all of it fits.
	for row, text := range slices.Backward(s.Rows) {
		var old []rune
		if row < len(v.last.Rows) {
			old = []rune(v.last.Rows[row])
		}
		for col, r := range slices.Backward([]rune(text)) {
			if r != ' ' && (col >= len(old) || old[col] != r) {
				v.reveal(row, col)
			}
		}
	}
	if s.Cursor.Style != lcd.CursorNone && s.Cursor != v.last.Cursor {
		v.reveal(s.Cursor.Row, s.Cursor.Col)
	}
	v.last = s
}

func (v *viewport) reveal(row, col int) {
	v.corner.row = max(min(v.corner.row, row), min(row, v.from.rows-1)-v.to.rows+1)
	v.corner.col = max(min(v.corner.col, col), min(col, v.from.cols-1)-v.to.cols+1)
}
