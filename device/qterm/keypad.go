package qterm

import (
	"cmp"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/wire"
)

// maxKeystrokes is how many key presses the transmit buffer holds, however long their strings
// (2.1.1).
const maxKeystrokes = 16

type keypad struct {
	shifted  bool
	repeater *device.Repeater
	// down holds the plain or shifted strings of each key whose press was accepted, so that
	// the release matches the press even if the shift state changes in between.
	down [qdata.KeyRows][qdata.KeyCols]*qdata.Strokes
}

// Key implements [device.KeyHandler].
func (f *firmware) Key(name string, down bool) {
	p := keyPositionOf(name)
	if !down {
		f.releaseKey(name, p)
		return
	}
	wasAsleep := f.asleep
	f.wake()
	if wasAsleep { // The key that wakes the display is not sent (2.2.16).
		return
	}
	f.click()
	if f.on(qdata.ShiftKey) && p == shiftPosition(f.terminal) {
		f.setShifted(!f.keypad.shifted)
		return
	}
	f.pressKey(name, p)
}

func (f *firmware) pressKey(name string, p keyPosition) {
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
	p := keyPositionOf(name)
	f.wake()
	// Skip repeats during a pause. They would pile up and be sent after the key is released.
	if !f.player.pause.Running() && f.hasRoomForKey(name) {
		f.click()
		f.enqueue(job{steps: f.keypad.down[p.row][p.col].Press, source: fromPress, stroke: f.board.Press(name)})
	}
}

// releaseKey queues a key's release string. It does not check for room in the buffer, because
// a host that got the press must get the release.
func (f *firmware) releaseKey(name string, p keyPosition) {
	f.keypad.repeater.Release(name)
	if strokes := f.keypad.down[p.row][p.col]; strokes != nil {
		f.keypad.down[p.row][p.col] = nil
		if stroke := f.board.Release(name); !stroke.ReleasesDroppedPress() {
			f.enqueue(job{steps: strokes.Release, source: fromRelease, stroke: stroke})
		}
	}
}

// hasRoomForKey reports whether the buffer can take another press. If not, it reports the key
// as lost.
func (f *firmware) hasRoomForKey(name string) bool {
	room := f.bufferedKeys() < maxKeystrokes
	if !room {
		f.board.Warn(device.Overflow, "key %s is lost: %d keystrokes are already waiting, since %s",
			name, maxKeystrokes, f.WhyKeysWait())
		f.board.DropKey(f.board.Press(name), "too many keys are waiting, since "+f.WhyKeysWait())
	}
	return room
}

func (f *firmware) click() {
	if f.on(qdata.KeyClick) {
		f.board.Click(f.ticks(qdata.ClickTime))
	}
}

// setShifted sets the shift state and its LED, overriding what the host has set that LED to
// (2.2.26).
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
	f.params[qdata.ShiftLED] = 1 - bit(t.Int(0), qtermcmd.NoShiftLEDBit)
	if f.keypad.shifted {
		f.signals.leds[shiftLED] = f.params[qdata.ShiftLED]
	}
}
