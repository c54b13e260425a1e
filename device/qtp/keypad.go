package qtp

import (
	"slices"
	"strconv"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/keycode"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
)

const (
	keypadRows = 6
	clickTime  = 20 * time.Millisecond
)

func keys(device.Config) []device.Key {
	list := make([]device.Key, qtpcmd.Keys)
	for n := range list {
		list[n] = device.Key{Name: strconv.Itoa(n), Row: n % keypadRows, Col: n / keypadRows}
		label(&list[n], qtpcmd.FactoryKeyCodes[n])
	}
	return list
}

// label sets a key's legend and code from the byte that it sends.
func label(key *device.Key, code byte) {
	key.Legend, key.Code = "", ""
	if code != qtpcmd.NoKey {
		key.Legend, key.Code = keycode.Legend(code), string([]byte{code})
	}
}

func (f *firmware) codeOf(key string) byte {
	n, _ := strconv.Atoi(key) // every key's name is its number
	return f.eeprom.read(keyCode(n))[0]
}

// codeEntry implements [device.KeyCodes.Entry].
func codeEntry(key string, _ device.KeyEvent, code []byte) (name, value string) {
	n, _ := strconv.Atoi(key)
	if len(code) == 0 {
		code = []byte{qtpcmd.NoKey}
	}
	return keyCode(n).name, string(code)
}

// Relabel implements [device.LegendHandler].
func (f *firmware) Relabel(key *device.Key) {
	if f.setup != nil {
		key.Legend, key.Code, key.InMenu = setupLegends[key.Name], "", true
		return
	}
	label(key, f.codeOf(key.Name))
}

// Key implements [device.KeyHandler].
func (f *firmware) Key(name string, down bool) {
	switch {
	case !down:
		f.repeater.Release(name)
		if !setupKeysHeld(f.Board) {
			f.setupHold.Stop()
		}
	case f.setup != nil:
		f.setup.press(name)
	default:
		f.repeater.Hold(name, qtpcmd.RepeatDelay, qtpcmd.RepeatPeriod)
		f.typeKey(name)
	}
}

// typeKey handles one press or repeat of a key (page 22).
func (f *firmware) typeKey(key string) {
	code := f.codeOf(key)
	if code == qtpcmd.NoKey {
		return
	}
	if f.click {
		f.Board.Click(clickTime)
	}
	if f.slave != nil {
		f.slave.queueKey(f.Board.Press(key), code)
		return
	}
	f.Board.SendKey(f.Board.Press(key), code)
}

// FilterKeys implements [device.KeyBuffer].
func (f *firmware) FilterKeys(keep func(device.Stroke) bool) {
	if s := f.slave; s != nil {
		s.keys = slices.DeleteFunc(s.keys, func(k waitingKey) bool { return !keep(k.stroke) })
	}
}

// WhyKeysWait implements [device.KeyBuffer].
func (f *firmware) WhyKeysWait() string { return "the master has not called this panel" }
