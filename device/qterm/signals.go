package qterm

import (
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/lcd"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	shiftLED = 0
	// maxWaitingBeeps keeps a burst of BEL bytes from sounding the buzzer for hours.
	maxWaitingBeeps = 16
)

var (
	ledNames    = [qtermcmd.LEDs]string{"led0", "led1", "led2", "led3", "led4", "led5"}
	outputNames = [qtermcmd.Outputs]string{"dig0", "dig1"}
)

// signals is the state of the LEDs, the digital outputs and the buzzer. Each LED and output
// holds one of the states in qtermcmd, such as [qtermcmd.Blink].
type signals struct {
	leds     [qtermcmd.LEDs]int
	outputs  [qtermcmd.Outputs]int
	beepEnds time.Duration
}

// beep sounds one beep, after any that are already sounding or waiting (appendix C).
func (f *firmware) beep() {
	length, waiting := f.ticks(qdata.BeepTime), max(f.signals.beepEnds-f.board.Now(), 0)
	if waiting > maxWaitingBeeps*length {
		f.board.Warn(device.Overflow, "%d beeps are already waiting; ignored", maxWaitingBeeps)
		return
	}
	f.signals.beepEnds = f.board.Now() + waiting + length
	f.board.Beep(waiting + length)
}

func (f *firmware) setBuzzer(t *wire.Token) {
	if t.Int(0) == qtermcmd.Beep {
		f.beep()
		return
	}
	f.board.Buzz(t.Int(0) == qtermcmd.On)
}

func (f *firmware) setBacklight(t *wire.Token) {
	state := t.Int(0)
	if state == qtermcmd.ToggleBacklight {
		state = stateOf(!f.on(qdata.Backlight))
	}
	f.params[qdata.Backlight] = state
}

func (f *firmware) setLED(t *wire.Token) { f.setSignal(f.signals.leds[:], qtermcmd.ToggleLED, t) }
func (f *firmware) setOutput(t *wire.Token) {
	f.setSignal(f.signals.outputs[:], qtermcmd.ToggleOutput, t)
}

// setSignal sets one of states. The command's parameter holds both its number and the new state.
func (f *firmware) setSignal(states []int, toggle int, t *wire.Token) {
	state, n := t.Int(0)/qtermcmd.StateStep, t.Int(0)%qtermcmd.StateStep
	if state == toggle {
		state = stateOf(!f.isHigh(states[n]))
	}
	states[n] = state
}

// isHigh reports whether an LED or output in that state is on at this moment.
func (f *firmware) isHigh(state int) bool {
	switch state {
	case qtermcmd.Blink:
		return f.board.Now()/f.ticks(qdata.BlinkTime)%2 == 0
	case qtermcmd.FollowBuzzer:
		return f.board.Buzzing()
	}
	return state == qtermcmd.On
}

func stateOf(on bool) int {
	if on {
		return qtermcmd.On
	}
	return qtermcmd.Off
}

// reportSignals adds the LEDs and the outputs to a snapshot.
func (f *firmware) reportSignals(s *device.Snapshot) {
	report := func(name string, state int) {
		if state == qtermcmd.Blink {
			s.SetBlinking(name, int(2*f.ticks(qdata.BlinkTime).Milliseconds()))
		} else {
			s.Indicators[name] = device.OnOff(f.isHigh(state))
		}
	}
	for n, state := range f.signals.leds {
		report(ledNames[n], state)
	}
	for n, state := range f.signals.outputs {
		report(outputNames[n], state)
	}
}

// baseSnapshot returns a snapshot of screen in which every LED and output is off.
func baseSnapshot(screen *lcd.Screen, t qdata.Terminal, params *qdata.Params) device.Snapshot {
	s := device.SnapshotOf(screen)
	s.Indicators[string(device.Backlight)] = device.OnOff(params[qdata.Backlight] != 0)
	s.Indicators[string(device.Contrast)] = strconv.Itoa(params[qdata.Contrast])
	s.Indicators[indicatorShift] = device.Off
	for _, name := range append(ledNames[:], outputNames[:]...) {
		s.Indicators[name] = device.Off
	}
	if t.IV {
		s.Indicators[indicatorEdit] = device.Off
	}
	return s
}
