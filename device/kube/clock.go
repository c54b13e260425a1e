package kube

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/kubecmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const clockColumn = kubecmd.Cols - len(time.TimeOnly)

// clock is the time of day of US T and US U (3.1.1). It keeps counting while it is hidden. It
// is visible exactly while its timer runs.
type clock struct {
	timer    *device.Timer
	midnight time.Duration // the board's time at 00:00:00
}

func (f *firmware) timeOfDay() time.Duration { return f.board.Now() - f.clock.midnight }

func (f *firmware) setClock(t *wire.Token) {
	f.clock.midnight = f.board.Now() - time.Duration(t.Int(0))*time.Hour - time.Duration(t.Int(1))*time.Minute
	f.clearScreen()
	f.showClock()
}

func (f *firmware) showClock() {
	lcd.Erase(f.screen.Row(lowerRow)[clockColumn:])
	f.moveTo(upperRow, 0)
	f.tickClock()
}

// tickClock sets the timer for the next full second, so that views redraw then.
func (f *firmware) tickClock() { f.clock.timer.Start(time.Second - f.timeOfDay()%time.Second) }

func (f *firmware) hideClock() { f.clock.timer.Stop() }

func (f *firmware) screenWithClock() *lcd.Screen {
	if !f.clock.timer.Running() {
		return f.screen
	}
	screen := *f.screen
	screen.Cells = slices.Clone(screen.Cells)
	for i, r := range (time.Time{}).Add(f.timeOfDay()).Format(time.TimeOnly) {
		screen.Row(lowerRow)[clockColumn+i] = lcd.Cell{Rune: r, Code: byte(r)}
	}
	return &screen
}
