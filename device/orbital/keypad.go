package orbital

import (
	"slices"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	keyBufferSize = 10   // VK204 4.5.4
	noKey         = 0x00 // answers a poll when no key waits
	moreKeys      = 0x80 // is set in that answer if more keys wait
	releaseOffset = 0x20 // is added to a key's factory code for its release

	repeatDelay, repeatPeriod = 500 * time.Millisecond, 200 * time.Millisecond // GLK 5.5
)

// repeatModes has the setting for each parameter of repeatOn.
var repeatModes = [...]string{repeatResend, repeatUpDown}

// keys are named after their factory codes.
var keys = func() (list []device.Key) {
	for n := range keyCount {
		name := string(rune('A' + n))
		list = append(list, device.Key{Name: name, Row: n / keypadSide, Col: n % keypadSide, Legend: name, Code: name})
	}
	return list
}()

// codeEntries names the EEPROM entry for each byte of the payload of assignCodes.
var codeEntries = func() (names []string) {
	for _, release := range []bool{false, true} {
		for _, key := range keys {
			names = append(names, entryName(key.Name, release))
		}
	}
	return names
}()

func entryName(key string, release bool) string {
	if release {
		return "release." + key
	}
	return "key." + key
}

// codeEntry implements [device.KeyCodes.Entry].
func codeEntry(key string, e device.KeyEvent, code []byte) (name, value string) {
	if len(code) == 0 {
		code = []byte{noKey}
	}
	return entryName(key, e.Release), string(code)
}

// keypad sends the keys, or keeps them until the host polls.
type keypad struct {
	board    *device.Board
	repeater *device.Repeater
	resend   *device.Timer // sends a release that the line has lost, if the host has stopped polling

	polled  bool
	repeat  string
	waiting []waitingKey
	owed    []string // the keys that are down and will send a release
}

type waitingKey struct {
	stroke device.Stroke
	code   byte
}

func (k *keypad) startKeypad() {
	k.repeater = k.board.NewRepeater(func(key string) { k.press(key) })
	k.resend = k.board.NewTimer(k.sendWaiting)
}

func (k *keypad) codeOf(key string, release bool) byte {
	stored := k.board.EEPROM()[entryName(key, release)]
	switch {
	case stored != "":
		return stored[0]
	case release:
		return key[0] + releaseOffset
	}
	return key[0]
}

func (k *keypad) assignCodes(t *wire.Token) {
	entries := map[string]string{}
	for i, code := range t.Payload() {
		entries[codeEntries[i]] = string([]byte{code})
	}
	k.board.Store(entries)
}

// Relabel implements [device.LegendHandler].
func (k *keypad) Relabel(key *device.Key) {
	press, release := k.codeOf(key.Name, false), k.codeOf(key.Name, true)
	key.Legend, key.Code = "", ""
	if press != noKey {
		key.Legend, key.Code = keycode.Legend(press), string([]byte{press})
	}
	if release != noKey && k.repeat == repeatUpDown {
		key.ReleaseCode = string([]byte{release})
	}
}

func (k *keypad) setRepeat(mode string) {
	if mode != k.repeat {
		k.repeat = mode
		k.repeater.Stop()
	}
}

// setPolled drops the waiting presses when polling ends, since they would act late.
func (k *keypad) setPolled(polled bool) {
	k.polled = polled
	switch {
	case polled:
		k.repeater.Stop()
	case len(k.waiting) > 0:
		k.board.DiscardKeys("the host stopped polling")
		k.sendWaiting()
	}
}

// Key implements [device.KeyHandler].
func (k *keypad) Key(name string, down bool) {
	switch {
	case !down:
		k.repeater.Release(name)
		k.release(name)
	case !k.press(name):
	case k.repeat == repeatUpDown:
		k.owed = append(k.owed, name)
	case k.repeat == repeatResend && !k.polled:
		k.repeater.Hold(name, repeatDelay, repeatPeriod)
	}
}

// press reports whether the key buffer had room.
func (k *keypad) press(key string) bool {
	stroke := k.board.Press(key)
	if k.polled && len(k.waiting) >= keyBufferSize {
		k.board.Warn(device.Overflow, "key %s is lost: %d keys already wait for a poll", key, keyBufferSize)
		k.board.DropKey(stroke, "the key buffer is full")
		return false
	}
	k.add(stroke, k.codeOf(key, false))
	return true
}

// release queues a release even in a full buffer, or the host would think that the key is still down.
func (k *keypad) release(key string) {
	i := slices.Index(k.owed, key)
	if i >= 0 {
		k.owed = slices.Delete(k.owed, i, i+1)
		k.add(k.board.Release(key), k.codeOf(key, true))
	}
}

func (k *keypad) add(stroke device.Stroke, code byte) {
	if code != noKey {
		k.waiting = append(k.waiting, waitingKey{stroke, code})
		k.sendWaiting()
	}
}

// sendWaiting sends the keys that wait, unless they wait for a poll.
func (k *keypad) sendWaiting() {
	for !k.polled && len(k.waiting) > 0 {
		next := k.take()
		k.board.SendKey(next.stroke, next.code)
	}
}

func (k *keypad) take() waitingKey {
	oldest := k.waiting[0]
	k.waiting = slices.Delete(k.waiting, 0, 1)
	return oldest
}

func (k *keypad) poll() {
	if len(k.waiting) == 0 {
		k.board.Send(noKey)
		return
	}
	next := k.take()
	if len(k.waiting) > 0 {
		next.code |= moreKeys
	}
	next.stroke.Polled = true
	k.board.SendKey(next.stroke, next.code)
}

// FilterKeys implements [device.KeyBuffer].
func (k *keypad) FilterKeys(keep func(device.Stroke) bool) {
	k.waiting = slices.DeleteFunc(k.waiting, func(w waitingKey) bool { return !keep(w.stroke) })
}

// WhyKeysWait implements [device.KeyBuffer].
func (*keypad) WhyKeysWait() string { return "the host has not polled the keypad" }

// SendReleases implements [device.ReleaseHandler]. It does not wait for a poll, because the panel is about to stop.
func (k *keypad) SendReleases() {
	for len(k.owed) > 0 {
		k.release(k.owed[0])
	}
	for len(k.waiting) > 0 {
		next := k.take()
		if next.stroke.ReleasesSentPress() {
			k.board.SendKey(next.stroke, next.code)
		} else {
			k.board.DropKey(next.stroke, "the panel stopped before the host polled")
		}
	}
}

// RequeueRelease implements [device.ReleaseHandler].
func (k *keypad) RequeueRelease(s device.Stroke, _ []byte) bool {
	s.Polled = false
	k.waiting = slices.Insert(k.waiting, 0, waitingKey{s, k.codeOf(s.Hold.Key, true)})
	k.resend.Start(0)
	return true
}
