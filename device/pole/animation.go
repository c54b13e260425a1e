package pole

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// longestMessage is the most that any maker allows a scrolling message. Logic Controls allows 45.
const longestMessage = 60

// animation is what the display draws by itself: a scrolling message, the clock or the demo.
type animation struct {
	timer *device.Timer
	frame int
	// draw draws a frame, counted from 0. It returns how long that stays, or 0 after the last.
	draw func(frame int) time.Duration
}

func (a *animation) start(draw func(frame int) time.Duration) {
	a.stop()
	a.frame, a.draw = 0, draw
	a.next()
}

func (a *animation) next() {
	if stay := a.draw(a.frame); stay > 0 {
		a.timer.Start(stay)
	}
	a.frame++
}

func (a *animation) stop() { a.timer.Stop() }

func (f *firmware) stopAnimations() {
	for row := range f.animations {
		f.animations[row].stop()
	}
}

type direction bool

const leftward, rightward direction = true, false

func scrollForever(row int, way direction) action {
	return func(f *firmware, t *wire.Token) { f.scroll(row, f.lineOf(t, longestMessage), way, true) }
}

func (f *firmware) scrollOnce(t *wire.Token) {
	f.scroll(upperRow, f.lineOf(t, longestMessage), leftward, false)
}

// scroll brings text in at one end of a blank row, and moves it until it has left at the other.
func (f *firmware) scroll(row int, text []byte, way direction, repeat bool) {
	ring := make([]lcd.Cell, len(text)+cols)
	f.fill(ring, text)
	f.animations[row].start(func(frame int) time.Duration {
		moved := frame%len(ring) + 1
		first := len(text) + moved
		if way == rightward {
			first = len(text) + len(ring) - moved
		}
		for col := range cols {
			f.Screen.Row(row)[col] = ring[(first+col)%len(ring)]
		}
		if len(text) == 0 || !repeat && moved == len(ring) {
			return 0
		}
		return f.scrollStep
	})
}

// The layouts of the clock, for package time.
const twelveHours, twentyFourHours = "03:04", "15:04"

func (f *firmware) setClock(t *wire.Token, text []byte, layout string) {
	now, err := time.Parse(twentyFourHours, string(text))
	if err != nil {
		f.Board.Warn(device.OutOfRange, "%s: %.8q is no time from 00:00 to 23:59; ignored", t.Name(), text)
		return
	}
	f.midnight = f.Board.Now() - time.Duration(now.Hour())*time.Hour - time.Duration(now.Minute())*time.Minute
	f.showClock(layout)
}

func (f *firmware) showClock(layout string) {
	f.animations[lowerRow].start(func(int) time.Duration {
		now, row := f.Board.Now()-f.midnight, f.Screen.Row(lowerRow)
		lcd.Erase(row)
		f.fill(row[(cols-len(layout))/2:], time.Time{}.Add(now).AppendFormat(nil, layout))
		return time.Minute - now%time.Minute
	})
}

// scene is a saved screen, and the way in which the demo brings it in.
type scene struct {
	cells  []lcd.Cell
	upward bool
}

// playScenes repeats the scenes. Each pushes out what is on the screen, by a column or a row at a time.
func (f *firmware) playScenes(scenes []scene) {
	const restSteps = 8
	step := 0
	f.animations[upperRow].start(func(int) time.Duration {
		s, steps := scenes[0], cols
		if s.upward {
			steps = rows
			f.Screen.ScrollUp()
			copy(f.Screen.Row(lowerRow), s.cells[step*cols:])
		} else {
			for row := range rows {
				lcd.ShiftLeft(f.Screen.Row(row), 1)
				f.Screen.Row(row)[cols-1] = s.cells[row*cols+step]
			}
		}
		step++
		if step < steps {
			return f.scrollStep
		}
		step, scenes = 0, slices.Concat(scenes[1:], scenes[:1])
		return restSteps * f.scrollStep
	})
}
