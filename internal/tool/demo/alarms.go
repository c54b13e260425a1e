package demo

import (
	"fmt"
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

func alarmLegends() view.Legends {
	return view.Legends{
		"F1": {Plain: "Ack"}, "F2": {Plain: "Ack all"}, "F3": {Plain: "Details"}, "F4": {Plain: "Help"},
		"F5": {Plain: "Raise"}, "F6": {Plain: "Tidy"}, "F7": {Plain: "First"}, "F8": {Plain: "Last"},
	}
}

// cause is a kind of alarm. There are nine, so that the keys 1 to 9 can select any alarm.
type cause struct{ text, advice string }

var causes = []cause{
	{"Boiler 2 too hot", "Check the fan"},
	{"Air pressure low", "Look for a leak"},
	{"Guard door open", "Shut the door"},
	{"Filter blocked", "Change the filter"},
	{"Belt 3 jammed", "Clear the chute"},
	{"Oil level low", "Top up the oil"},
	{"Hopper empty", "Load the hopper"},
	{"Motor 4 overload", "Let it cool down"},
	{"UPS on battery", "Check the mains"},
}

type alarm struct {
	cause
	raised       time.Time
	acknowledged bool
}

// listRows is how many alarms fit between the heading and the hint.
const listRows = 2

// alarmList is a program that lists alarms, the newest first, for the operator to acknowledge.
type alarmList struct {
	alarms        []alarm
	selected, top int // the indexes of the selected alarm and of the first visible one
	nextCause     int
	details       bool
	notice        notice
}

func newAlarmList() *alarmList {
	const atStart = 4
	l := &alarmList{}
	for range atStart {
		l.raise()
	}
	l.alarms[atStart-1].acknowledged = true
	l.notice.clear()
	return l
}

func (l *alarmList) press(pressed host.Key) {
	l.notice.clear()
	switch key := pressed.Name; {
	case key == "" || pressed.Shifted:
		l.notice.show("No use for ALT here")
	case key == "F4":
		l.notice.help("↑↓ or 1-9: select", "Enter: acknowledge", "Raise: a new alarm", "Tidy: drop the √")
	case key == "F5":
		l.raise()
	case len(l.alarms) == 0:
		l.notice.show("The list is empty")
	case isDigit(pressed.Code):
		l.selectAlarm(int(pressed.Code) - '1')
	default:
		l.handleListKey(key)
	}
}

func (l *alarmList) handleListKey(key string) {
	switch key {
	case "up", "-":
		l.selectAlarm(l.selected - 1)
	case "down", "+":
		l.selectAlarm(l.selected + 1)
	case "F7":
		l.selectAlarm(0)
	case "F8":
		l.selectAlarm(len(l.alarms) - 1)
	case "F1", "enter":
		l.notice.show(choose(l.alarms[l.selected].acknowledged, "Already done", "Acknowledged"))
		l.alarms[l.selected].acknowledged = true
	case "F2":
		for i := range l.alarms {
			l.alarms[i].acknowledged = true
		}
		l.notice.show("All acknowledged")
	case "F6":
		before := len(l.alarms)
		l.alarms = slices.DeleteFunc(l.alarms, func(a alarm) bool { return a.acknowledged })
		l.selected, l.top, l.details = 0, 0, false
		l.notice.show(fmt.Sprintf("%d with √ removed", before-len(l.alarms)))
	default: // F3, left, right and the decimal point
		l.details = !l.details
	}
}

func (l *alarmList) selectAlarm(n int) {
	switch {
	case n < 0 || n >= len(l.alarms):
		l.notice.show(fmt.Sprintf("The list is 1 to %d", len(l.alarms)))
	case n == l.selected:
		l.notice.show(fmt.Sprintf("This is alarm %d", n+1))
	default:
		l.selected, l.top = n, min(max(l.top, n-listRows+1), n)
	}
}

// raise adds the next cause that is not on the list.
func (l *alarmList) raise() {
	for range causes {
		c := causes[l.nextCause]
		l.nextCause = (l.nextCause + 1) % len(causes)
		if !slices.ContainsFunc(l.alarms, func(a alarm) bool { return a.cause == c }) {
			l.alarms = slices.Insert(l.alarms, 0, alarm{cause: c, raised: time.Now()})
			l.selected, l.top = 0, 0
			l.notice.show("New alarm")
			return
		}
	}
	l.notice.show("Full: Ack and Tidy")
}

func (l *alarmList) tick() { l.notice.tick() }

// frame leaves the last cell blank, because writing it scrolls a terminal with display=scroll.
func (l *alarmList) frame() frame {
	if len(l.alarms) == 0 {
		return frame{rows: []string{"ALARMS", centred("All is well"), "", l.notice.or("Press Raise")}}
	}
	f := frame{rows: []string{l.heading(), "", "", l.notice.or("↑↓ move, Enter: ack")}}
	if l.details {
		a := l.alarms[l.selected]
		l.drawAlarm(&f, 1, l.selected)
		f.rows[0] = justify(fmt.Sprintf("ALARM %d", l.selected+1), a.raised.Format(time.TimeOnly))
		f.rows[2], f.rows[3] = "   "+a.advice, l.notice.or("Details goes back")
		return f
	}
	for n := l.top; n < min(l.top+listRows, len(l.alarms)); n++ {
		l.drawAlarm(&f, 1+n-l.top, n)
	}
	return f
}

func (l *alarmList) heading() string {
	unacknowledged := 0
	for _, a := range l.alarms {
		if !a.acknowledged {
			unacknowledged++
		}
	}
	return justify(fmt.Sprintf("ALARMS %d/%d", l.selected+1, len(l.alarms)), fmt.Sprintf("%d new", unacknowledged))
}

// drawAlarm puts alarm n in a row. The panel itself blinks a bell over the "!".
func (l *alarmList) drawAlarm(f *frame, row, n int) {
	a := l.alarms[n]
	f.rows[row] = choose(n == l.selected, ">", " ") + choose(a.acknowledged, "√", "!") + " " + a.text
	f.bells[row] = !a.acknowledged
}
