package cfa

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/wire"
)

// keys are in the order of their reports, which count the presses from 1 and then the releases ("Key Activity").
var keys = func() []device.Key {
	list := []device.Key{
		{Name: "up", Row: 0, Col: 1, Legend: "↑"},
		{Name: "down", Row: 2, Col: 1, Legend: "↓"},
		{Name: "left", Row: 1, Col: 0, Legend: "←"},
		{Name: "right", Row: 1, Col: 2, Legend: "→"},
		{Name: "enter", Row: 1, Col: 1, Legend: "Enter"},
		{Name: "exit", Row: 2, Col: 0, Legend: "Esc"},
	}
	for i := range list {
		list[i].Code = string(packet(keyReport, byte(1+i)))
		list[i].ReleaseCode = string(packet(keyReport, byte(1+i+len(list))))
	}
	return list
}()

// keyBits has each key's bit in the masks of the reports and the poll (23, 24).
var keyBits = map[string]byte{"up": 0x01, "enter": 0x02, "exit": 0x04, "left": 0x08, "right": 0x10, "down": 0x20}

// keypad reports the keys that the host has selected. A key of which nothing is reported waits for a poll.
type keypad struct {
	board             *device.Board
	presses, releases byte // the masks of the reports

	waiting []device.Stroke // at most a press and a release of each key
	owed    []string        // the keys that are down and whose release the host expects
	// A poll shows the reported keys too (24), but those do not wait for it.
	pressedAt map[string]time.Duration
	released  byte
}

func (k *keypad) isPolled(key string) bool { return (k.presses|k.releases)&keyBits[key] == 0 }

func (k *keypad) waits(key string, release bool) bool {
	return slices.ContainsFunc(k.waiting, func(s device.Stroke) bool {
		return s.Hold.Key == key && s.IsRelease() == release
	})
}

// Key implements [device.KeyHandler].
func (k *keypad) Key(name string, down bool) {
	if down {
		k.press(name)
	} else {
		k.release(name)
	}
}

func (k *keypad) press(name string) {
	stroke := k.board.Press(name)
	switch {
	case !k.isPolled(name):
		if k.pressedAt == nil {
			k.pressedAt = map[string]time.Duration{}
		}
		k.pressedAt[name] = k.board.Now()
		k.report(stroke, k.presses&keyBits[name] != 0)
	case k.waits(name, false):
		k.board.Warn(device.Overflow, "key %s is lost: a poll shows only one press of each key", name)
		k.board.DropKey(stroke, "its last press still waits for a poll")
		return
	default:
		k.waiting = append(k.waiting, stroke)
	}
	if k.isPolled(name) || k.releases&keyBits[name] != 0 {
		k.owed = append(k.owed, name)
	}
}

func (k *keypad) release(name string) {
	stroke, owed := k.board.Release(name), slices.Contains(k.owed, name)
	k.owed = slices.DeleteFunc(k.owed, func(key string) bool { return key == name })
	switch {
	case !k.isPolled(name):
		k.released |= keyBits[name]
		k.report(stroke, k.releases&keyBits[name] != 0 || owed && k.board.Config().IsLive())
	case owed && !k.waits(name, true):
		k.waiting = append(k.waiting, stroke)
	}
}

// report sends a stroke's packet. One that the host does not want still counts as sent.
func (k *keypad) report(s device.Stroke, wanted bool) {
	key, _ := k.board.Config().Key(s.Hold.Key) // the stroke is of one of the model's keys
	switch {
	case !wanted:
		k.board.SendKey(s)
	case s.IsRelease():
		k.board.SendKey(s, []byte(key.ReleaseCode)...)
	default:
		k.board.SendKey(s, []byte(key.Code)...)
	}
}

func (k *keypad) setReports(presses, releases byte) {
	k.presses, k.releases = presses, releases
	k.stopWaiting(func(key string) bool { return !k.isPolled(key) }, "the host stopped polling")
}

// stopWaiting drops the waiting presses of some keys, which would act late, and reports the releases that are owed.
func (k *keypad) stopWaiting(selected func(key string) bool, reason string) {
	k.FilterKeys(func(s device.Stroke) bool {
		switch {
		case !selected(s.Hold.Key):
			return true
		case s.ReleasesSentPress():
			k.report(s, true)
		default:
			k.board.DropKey(s, reason)
		}
		return false
	})
}

func (k *keypad) poll(*wire.Token) ([]byte, error) {
	var down, pressed byte
	timeout := k.board.Setting(device.SettingKeyTimeout).Duration()
	for _, name := range k.board.Held() {
		down |= keyBits[name]
	}
	for name, at := range k.pressedAt {
		if timeout == 0 || k.board.Now()-at < timeout {
			pressed |= keyBits[name]
		}
	}
	strokes, released := k.waiting, k.released
	k.waiting, k.pressedAt, k.released = nil, nil, 0
	for _, s := range strokes {
		if s.IsRelease() {
			released |= keyBits[s.Hold.Key]
		} else {
			pressed |= keyBits[s.Hold.Key]
		}
	}
	if len(strokes) == 0 {
		return []byte{down, pressed, released}, nil
	}
	// The packet stands for all the strokes. It is sent as the last one, so that a release is known to have left.
	for i, s := range strokes {
		var data []byte
		if i == len(strokes)-1 {
			data = packet(pollKeys.Type[0]|answerBits, down, pressed, released)
		}
		s.Polled = true
		k.board.SendKey(s, data...)
	}
	return nil, errAnswered
}

// FilterKeys implements [device.KeyBuffer].
func (k *keypad) FilterKeys(keep func(device.Stroke) bool) {
	k.waiting = slices.DeleteFunc(k.waiting, func(s device.Stroke) bool { return !keep(s) })
}

// WhyKeysWait implements [device.KeyBuffer].
func (*keypad) WhyKeysWait() string { return "the host has not polled the keypad" }

// SendReleases implements [device.ReleaseHandler]. It does not wait for a poll, because the panel is about to stop.
func (k *keypad) SendReleases() {
	for len(k.owed) > 0 {
		k.release(k.owed[0])
	}
	k.stopWaiting(func(string) bool { return true }, "the panel stopped before the host polled")
}

// RequeueRelease implements [device.ReleaseHandler].
func (k *keypad) RequeueRelease(s device.Stroke, _ []byte) bool {
	s.Polled = false
	switch {
	case !k.isPolled(s.Hold.Key):
		k.report(s, true)
	case !k.waits(s.Hold.Key, true):
		k.waiting = append(k.waiting, s)
	}
	return true
}
