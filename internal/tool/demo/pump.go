package demo

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
	"github.com/faceplate-hmi/faceplate/wire"
)

// The pump's keys are identified by the factory codes of a QTERM with 24 keys.
const (
	pumpStart, pumpStop, pumpJog, pumpReset = 'A', 'B', 'C', 'D'
	pumpTrip, pumpHelp, pumpValve, pumpLamp = '/', '*', '.', ' '
	pumpLower, pumpRaise                    = '-', '+'
)

func pumpLegends() view.Legends {
	return view.Legends{
		"k03": {Plain: "Start"}, "k02": {Plain: "Stop"}, "k01": {Plain: "Jog"}, "k00": {Plain: "Reset"},
		"k10": {Plain: "Trip"}, "k20": {Plain: "Help"}, "k30": {Plain: "Set -"}, "k40": {Plain: "Set +"},
		"k43": {Plain: "Drain"}, "k41": {Plain: "Lamps"}, "k52": {Plain: "Cancel"}, "k51": {Plain: "Delete"},
	}
}

// Levels are in per cent of the tank.
const (
	fullTank, highestSetPoint = 100, 95
	setPointStep, setDigits   = 5, 2
	inflow, outflow           = 2, 1 // per tick
	// deadBand is how far the level falls below the set point before the pump starts again.
	deadBand = 10
)

const (
	// jogTicks is longer than the gap between repeats of a held key. The panel sends no key releases, so jogging
	// ends when the repeats stop.
	jogTicks      = 2
	lampTestTicks = 4
)

// pump is a program that simulates a pump filling a tank to a set point.
type pump struct {
	level, setPoint            int
	started, filling, draining bool
	fault                      string
	jog, lampTest              int // ticks left

	entry  entry
	notice notice
}

func newPump() *pump { return &pump{level: 35, setPoint: 80} }

func (p *pump) press(pressed host.Key) {
	key := byte(unicode.ToUpper(rune(pressed.Code))) // ignore shift
	p.notice.clear()
	switch key {
	case pumpStart, pumpJog:
		p.runMotor(key)
	case pumpStop:
		p.started, p.filling, p.jog = false, false, 0
		p.notice.show("Pump stopped")
	case pumpReset:
		p.notice.show(choose(p.fault != "", "Fault cleared", "No fault. Try Trip"))
		p.fault = ""
	case pumpTrip:
		p.trip("Overload")
	case pumpValve:
		p.draining = !p.draining
		p.notice.show(choose(p.draining, "Drain valve open", "Drain valve shut"))
	case pumpLamp:
		p.lampTest = lampTestTicks
		p.notice.show("Lamp test")
	case pumpHelp:
		p.notice.help("Start fills to Set", "Digits, Enter: Set", "Hold Jog to top up",
			"Drain lets water out", "Trip fakes a fault")
	default:
		p.editSetPoint(key)
	}
}

func (p *pump) runMotor(key byte) {
	switch {
	case p.fault != "":
		p.notice.refuse("Press Reset first")
	case key == pumpStart:
		p.started, p.filling = true, p.level < p.setPoint
		p.notice.show("Pump started")
	default:
		p.jog = jogTicks
		p.notice.show("Runs while held")
	}
}

func (p *pump) editSetPoint(key byte) {
	switch {
	case p.entry.edit(key, setDigits, &p.notice, "Two digits at most"):
	case key == wire.ESC:
		p.entry = ""
		p.notice.show("Set point unchanged")
	case key == pumpRaise:
		p.set(p.setPoint + setPointStep)
	case key == pumpLower:
		p.set(p.setPoint - setPointStep)
	case key == wire.CR:
		if level, ok := p.entry.take(); ok {
			p.set(level)
		} else {
			p.notice.show("Type a level first")
		}
	}
}

func (p *pump) set(level int) {
	if level < 0 || level > highestSetPoint {
		p.notice.refuse(fmt.Sprintf("Set takes 0 to %d%%", highestSetPoint))
		return
	}
	p.setPoint, p.entry = level, ""
	p.filling = p.started && p.level < level
	p.notice.show(fmt.Sprintf("Set point is %d%%", level))
}

func (p *pump) trip(fault string) {
	p.fault, p.started, p.filling, p.jog = fault, false, false, 0
	p.notice.beeps++
	p.notice.clear()
}

func (p *pump) tick() {
	p.notice.tick()
	if p.draining {
		p.level = max(p.level-outflow, 0)
	}
	switch {
	case p.jog > 0:
		p.level = min(p.level+inflow, fullTank)
		if p.level == fullTank {
			p.trip("Overflow")
		}
	case p.filling && p.level < p.setPoint:
		p.level = min(p.level+inflow, p.setPoint)
	}
	p.filling = p.started && p.level < p.setPoint && (p.filling || p.level <= p.setPoint-deadBand)
	p.jog, p.lampTest = max(p.jog-1, 0), max(p.lampTest-1, 0)
}

func (p *pump) frame() frame {
	state, hint := p.state()
	setPoint := fmt.Sprintf("Set %2d%%", p.setPoint)
	if p.entry != "" {
		setPoint, hint = "Set "+p.entry.withCursor(), "Enter or Cancel"
	}
	level := justify(fmt.Sprintf("Level %d%%", p.level), setPoint)
	f := frame{rows: []string{justify("PUMP 1", state), level, p.bar(), p.notice.or(hint)}, beeps: p.notice.beeps}
	f.lamps = [...]host.Light{litIf(p.started), litIf(p.filling), litIf(p.jog > 0), litIf(p.draining), host.Off}
	if p.fault != "" {
		f.lamps[len(f.lamps)-1] = host.Blink
	}
	if p.lampTest > 0 {
		f.lamps = [...]host.Light{host.On, host.On, host.On, host.On, host.On}
	}
	return f
}

func (p *pump) state() (state, hint string) {
	switch {
	case p.fault != "":
		return "FAULT", p.fault + ": Reset it"
	case p.jog > 0:
		return "JOGGING", ""
	case p.filling:
		return "FILLING", "Type a new set point"
	case p.started:
		return "HOLDING", "Try Drain, or Trip"
	}
	return "STOPPED", "Press Start, or Help"
}

// bar draws the level, and marks the set point if that is above it.
func (p *pump) bar() string {
	const perCell = fullTank / width
	full := p.level / perCell
	bar := []rune(strings.Repeat("█", full) + strings.Repeat("_", width-full))
	if mark := p.setPoint/perCell - 1; mark >= full {
		bar[mark] = '|'
	}
	return string(bar)
}
