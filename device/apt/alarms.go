package apt

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// blinkTime is the length of each phase of a blink: the alarm, and then the text under it.
const blinkTime = 500 * time.Millisecond

type alarm struct {
	active bool
	place  int // an index into the screen's cells
	cell   lcd.Cell
}

// alarms are characters that blink over the text without changing it (10.3).
type alarms struct {
	list  [aptcmd.Alarms]alarm
	timer *device.Timer // runs while any alarm is active
	dark  bool          // the phase in which the text shows
	turn  int           // counts the blinks, so that alarms in the same cell take turns
}

func (t *terminal) raiseAlarm(c *wire.Token) {
	number, character, col, row := aptcmd.AlarmOf(c.Args[0]), c.Args[1], c.Int(2), c.Int(3)
	t.alarms.set(number, alarm{active: true, place: row*aptcmd.Cols + col, cell: t.Face[character]})
}

// set replaces an alarm. It does not restart a running timer, so an alarm still blinks if the
// host keeps sending it.
func (a *alarms) set(number int, to alarm) {
	a.list[number] = to
	switch {
	case a.list == [aptcmd.Alarms]alarm{}:
		a.timer.Stop()
	case !a.timer.Running():
		a.dark, a.turn = false, 0
		a.timer.Start(blinkTime)
	}
}

func (a *alarms) blink() {
	a.dark = !a.dark
	if !a.dark {
		a.turn++
	}
	a.timer.Start(blinkTime)
}

// overlay returns the screen with the alarms that are visible now. It does not change screen.
func (a *alarms) overlay(screen *lcd.Screen) *lcd.Screen {
	if a.dark || !a.timer.Running() {
		return screen
	}
	byCell := map[int][]lcd.Cell{}
	for _, one := range a.list {
		if one.active {
			byCell[one.place] = append(byCell[one.place], one.cell)
		}
	}
	shown := *screen
	shown.Cells = slices.Clone(screen.Cells)
	for place, cells := range byCell {
		shown.Cells[place] = cells[a.turn%len(cells)]
	}
	return &shown
}
