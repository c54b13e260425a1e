package apt

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/aptcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// blinkTime is how long an alarm shows, and then the text under it.
const blinkTime = 500 * time.Millisecond

type alarm struct {
	active bool
	place  int // in the screen's cells
	cell   lcd.Cell
}

// alarms blink over the screen and leave its memory alone (10.3).
type alarms struct {
	list  [aptcmd.Alarms]alarm
	timer *device.Timer // runs while any is active
	dark  bool
	turn  int // counts the blinks, to choose among the alarms of one cell
}

func (t *terminal) raiseAlarm(c *wire.Token) {
	number, character, col, row := aptcmd.AlarmOf(c.Args[0]), c.Args[1], c.Int(2), c.Int(3)
	t.alarms.set(number, alarm{active: true, place: row*aptcmd.Cols + col, cell: t.Face[character]})
}

// set keeps the rhythm, so an alarm that the host keeps repeating still blinks.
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
	if a.dark = !a.dark; !a.dark {
		a.turn++
	}
	a.timer.Start(blinkTime)
}

// over returns the screen as the glass shows it at this moment.
func (a *alarms) over(screen *lcd.Screen) *lcd.Screen {
	if a.dark || !a.timer.Running() {
		return screen
	}
	rivals := map[int][]lcd.Cell{}
	for _, one := range a.list {
		if one.active {
			rivals[one.place] = append(rivals[one.place], one.cell)
		}
	}
	glass := *screen
	glass.Cells = slices.Clone(screen.Cells)
	for place, cells := range rivals {
		glass.Cells[place] = cells[a.turn%len(cells)]
	}
	return &glass
}
