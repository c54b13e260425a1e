package kube

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// area is a rectangle of cells, its edges included.
type area struct{ top, bottom, left, right int }

var wholeScreen = area{top: upperRow, bottom: lowerRow, right: kubecmd.Cols - 1}

func (a area) holds(row, col int) bool {
	return row >= a.top && row <= a.bottom && col >= a.left && col <= a.right
}

func (a area) valid() bool {
	return wholeScreen.holds(a.top, a.left) && wholeScreen.holds(a.bottom, a.right) && a.holds(a.top, a.left)
}

func (a area) overlaps(b area) bool {
	return a.top <= b.bottom && b.top <= a.bottom && a.left <= b.right && b.left <= a.right
}

type window struct {
	area
	open bool
}

// area returns the window around the cursor, or else the whole screen. The cursor wraps or
// scrolls at its edges.
func (f *firmware) area() area {
	if !f.windowed || f.table == kubecmd.CD5220 && f.mode != horizontal {
		return wholeScreen
	}
	for _, w := range f.windows {
		if w.open && w.holds(f.screen.Cursor.Row, f.screen.Cursor.Col) {
			return w.area
		}
	}
	return wholeScreen
}

// commandArea returns the area that the clear and home commands act on. Under CD5220 that is
// the whole screen, since its window limits only scrolling.
func (f *firmware) commandArea() area {
	if f.table == kubecmd.CD5220 {
		return wholeScreen
	}
	return f.area()
}

func (f *firmware) cells(a area, row int) []lcd.Cell { return f.screen.Row(row)[a.left : a.right+1] }

func (f *firmware) setWindow(t *wire.Token) {
	w := window{open: kubecmd.IsOn(t.Args[1])}
	if w.open {
		c := t.Payload()
		w.area = area{left: int(c[0]) - 1, top: int(c[1]) - 1, right: int(c[2]) - 1, bottom: int(c[3]) - 1}
	}
	f.putWindow(t, kubecmd.Number(t.Args[0])-1, w)
}

func (f *firmware) setScrollWindow(t *wire.Token) {
	row := t.Int(3) - 1
	a := area{left: t.Int(1) - 1, right: t.Int(2) - 1, top: row, bottom: row}
	f.putWindow(t, 0, window{area: a, open: kubecmd.IsOn(t.Args[0])})
}

func (f *firmware) putWindow(t *wire.Token, index int, w window) {
	if w.open && !w.valid() {
		f.board.Warn(device.OutOfRange, "%s: its corners are off the screen or in the wrong order; ignored", t.Name())
		return
	}
	for i, other := range f.windows {
		if w.open && other.open && i != index && w.overlaps(other.area) {
			f.board.Warn(device.OutOfRange, "%s: it overlaps window %d; ignored", t.Name(), i+1)
			return
		}
	}
	f.windows[index] = w
	f.windowed = slices.ContainsFunc(f.windows[:], func(w window) bool { return w.open })
}
