package qterm

import (
	"cmp"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxKeystrokes is the size of the transmit buffer (2.1.1).
const maxKeystrokes = 16

type keypad struct {
	shifted  bool
	repeater *device.Repeater
	// down holds the strings of each key whose press was taken, so that its
	// release matches it whatever shift does in between.
	down [qdata.KeyRows][qdata.KeyCols]*qdata.Strokes
}

// Key implements [device.KeyHandler].
func (f *firmware) Key(name string, down bool) {
	p := placeOf(name)
	if !down {
		f.releaseKey(name, p)
		return
	}
	wasAsleep := f.asleep
	f.wake()
	if wasAsleep { // 2.2.16
		return
	}
	f.click()
	if f.on(qdata.ShiftKey) && p == shiftPlace(f.terminal) {
		f.setShifted(!f.keypad.shifted)
		return
	}
	f.pressKey(name, p)
}

func (f *firmware) pressKey(name string, p place) {
	key := &f.config.Keys[p.row][p.col]
	strokes := &key.Plain
	if f.keypad.shifted {
		strokes = &key.Shifted
		f.setShifted(f.on(qdata.ShiftLock))
	}
	f.keypad.repeater.Stop()
	if !f.hasRoomForKey(name) {
		return
	}
	f.keypad.down[p.row][p.col] = strokes
	if f.on(qdata.KeyRepeat) && !key.NoRepeat {
		period := 2 * f.ticks(qdata.RepeatTime)
		f.keypad.repeater.Hold(name, cmp.Or(f.ticks(qdata.RepeatDelay), period), period)
	}
	f.enqueue(job{steps: strokes.Press, source: fromPress, stroke: f.board.Press(name)})
}

func (f *firmware) repeatKey(name string) {
	p := placeOf(name)
	f.wake()
	// Repeats that piled up behind a pause would go on after the key is let go.
	if !f.player.pause.Running() && f.hasRoomForKey(name) {
		f.click()
		f.enqueue(job{steps: f.keypad.down[p.row][p.col].Press, source: fromPress, stroke: f.board.Press(name)})
	}
}

// releaseKey never finds the buffer full: a host that got the press must get the release.
func (f *firmware) releaseKey(name string, p place) {
	f.keypad.repeater.Release(name)
	if strokes := f.keypad.down[p.row][p.col]; strokes != nil {
		f.keypad.down[p.row][p.col] = nil
		if stroke := f.board.Release(name); !stroke.ReleasesDroppedPress() {
			f.enqueue(job{steps: strokes.Release, source: fromRelease, stroke: stroke})
		}
	}
}

func (f *firmware) hasRoomForKey(name string) bool {
	room := f.bufferedKeys() < maxKeystrokes
	if !room {
		f.board.Warn(device.Overflow, "key %s is lost: %d keystrokes are already waiting, since %s", name, maxKeystrokes, f.WhyKeysWait())
		f.board.DropKey(f.board.Press(name), "too many keys are waiting, since "+f.WhyKeysWait())
	}
	return room
}

func (f *firmware) click() {
	if f.on(qdata.KeyClick) {
		f.board.Click(f.ticks(qdata.ClickTime))
	}
}

// setShifted overrides what the host has set the shift LED to (2.2.26).
func (f *firmware) setShifted(shifted bool) {
	f.keypad.shifted = shifted
	if f.on(qdata.ShiftLED) {
		f.signals.leds[shiftLED] = stateOf(shifted)
	}
}

func (f *firmware) setKeyMode(t *wire.Token) {
	f.params[qdata.KeyRepeat] = bit(t.Int(0), qtermcmd.RepeatBit)
	f.params[qdata.KeyClick] = bit(t.Int(0), qtermcmd.ClickBit)
	if !f.on(qdata.KeyRepeat) {
		f.keypad.repeater.Stop()
	}
}

func (f *firmware) setShiftMode(t *wire.Token) {
	f.params[qdata.ShiftLock] = bit(t.Int(0), qtermcmd.ShiftLockBit)
	f.params[qdata.ShiftLED] = 1 - bit(t.Int(0), qtermcmd.NoShiftLamp)
	if f.keypad.shifted {
		f.signals.leds[shiftLED] = f.params[qdata.ShiftLED]
	}
}
