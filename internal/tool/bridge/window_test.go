package bridge

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
)

func TestAScreenShowsWholeOnAnyWithAsManyCells(t *testing.T) {
	for _, from := range catalog.Models() {
		for _, to := range catalog.Models() {
			if from.Rows*from.Cols > to.Rows*to.Cols {
				continue
			}
			v, last := newViewport(Window{}, configOf(from.Name), configOf(to.Name)), -1
			for i := range from.Rows * from.Cols {
				p, shown := v.locate(i/from.Cols, i%from.Cols)
				at := p.row*to.Cols + p.col
				if !shown || at <= last || p.row >= to.Rows || p.col >= to.Cols {
					t.Fatalf("%s on %s: cell %d is at %v, shown %v", from.Name, to.Name, i, p, shown)
				}
				last = at
			}
		}
	}
}

func TestFourRowsOnTwo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		target := faceplatetest.New(t, "qtp-c24", "timing=real")
		m := start(t, "qterm2", "qtp-c24", target, KeyMap{})
		shows := func(rows ...any) {
			t.Helper()
			time.Sleep(time.Second)
			want := []string{fmt.Sprintf("%-20s%-20s", rows[:2]...), fmt.Sprintf("%-20s%-20s", rows[2:]...)}
			if got := target.Snapshot().Rows; !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		m.send(fmt.Sprintf("%-20s%-20s%-20s%s", "one", "", "three", "four"))
		shows("one", "", "three", "four")
		if c := target.Snapshot().Cursor; c.Row != 1 || c.Col != 24 {
			t.Errorf("the cursor is %+v", c)
		}
		m.bridge.showKeyNotice(keyNotSent)
		shows("one", keyNotSent, "three", "four")

		time.Sleep(noticeTime)
		m.send("\x1bIA@two")
		m.bridge.showKeyNotice(keyNotSent)
		shows("one", "two", "three", keyNotSent)
	})
}

func TestFollowKeepsTheWindow(t *testing.T) {
	v := newViewport(Window{follows: true}, configOf("qterm2"), configOf("qtp-c24"))
	if p, _ := v.locate(1, 0); p != (place{1, 0}) {
		t.Errorf("row 1 is at %v", p)
	}
}
