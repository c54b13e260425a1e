package vt100

import (
	"slices"
	"strings"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

const (
	repeatDelay, repeatPeriod = time.Second / 2, time.Second / 30
	mostWaiting               = 64 // keys and answers, after XOFF
)

// output is a key's code, or an answer if it has no stroke.
type output struct {
	stroke device.Stroke
	data   string
}

// Key implements [device.KeyHandler].
func (t *terminal) Key(name string, down bool) {
	if !down {
		t.repeater.Release(name)
		t.releaseKey(name)
		return
	}
	press, release, given := t.codes(name)
	switch {
	case release != "":
		t.unreleased = append(t.unreleased, name)
	case press == "" && !given:
		t.Board.Warn(device.Ignored, "a key that has no code was pressed: give it one with send in the config file")
	case t.repeat:
		t.repeater.Hold(name, repeatDelay, repeatPeriod)
	}
	t.typeKey(name)
}

func (t *terminal) typeKey(name string) {
	press, _, _ := t.codes(name)
	if t.send(output{t.Board.Press(name), press}) {
		t.echoLocally(press)
	} else {
		t.unreleased = slices.DeleteFunc(t.unreleased, func(key string) bool { return key == name })
	}
}

func (t *terminal) releaseKey(name string) {
	i := slices.Index(t.unreleased, name)
	if i < 0 {
		return
	}
	t.unreleased = slices.Delete(t.unreleased, i, i+1)
	_, release, _ := t.codes(name)
	if s := t.Board.Release(name); !s.ReleasesDroppedPress() {
		t.send(output{s, release})
	}
}

// echoLocally leaves out the sequences of keys, since most of them are no commands.
func (t *terminal) echoLocally(code string) {
	if !t.echo || strings.Contains(code, esc) {
		return
	}
	local := t.dialect().Local(t.Board, t)
	for p := []byte(code); len(p) > 0; {
		p = p[local.Step(p):]
	}
}

// TypeCode implements [device.CodeHandler].
func (t *terminal) TypeCode(s device.Stroke, code []byte) ([]byte, error) {
	if err := checkStored(pressEntry, string(code)); err != nil {
		return nil, err
	}
	t.send(output{s, string(code)})
	return code, nil
}

func (t *terminal) answer(text string) {
	if text != "" {
		t.send(output{data: text})
	}
}

// send reports whether the output was sent or queued. A release always has room.
func (t *terminal) send(o output) bool {
	switch {
	case !t.paused:
		t.Board.SendKey(o.stroke, []byte(o.data)...)
	case len(t.waiting) < mostWaiting || o.stroke.IsRelease():
		t.waiting = append(t.waiting, o)
	default:
		t.Board.Warn(device.Overflow, "%d keys and answers already wait for XON; one more is lost", mostWaiting)
		t.Board.DropKey(o.stroke, t.WhyKeysWait())
		return false
	}
	return true
}

func (t *terminal) setPaused(paused bool) {
	t.paused = paused
	if paused {
		return
	}
	for _, o := range t.waiting {
		t.send(o)
	}
	t.waiting = nil
}

// FilterKeys implements [device.KeyBuffer].
func (t *terminal) FilterKeys(keep func(device.Stroke) bool) {
	t.waiting = slices.DeleteFunc(t.waiting, func(o output) bool { return o.stroke.Hold != nil && !keep(o.stroke) })
}

// WhyKeysWait implements [device.KeyBuffer].
func (*terminal) WhyKeysWait() string { return "the host has sent XOFF" }

// SendReleases implements [device.ReleaseHandler].
func (t *terminal) SendReleases() {
	t.repeater.Stop()
	for len(t.unreleased) > 0 {
		t.releaseKey(t.unreleased[0])
	}
	t.FilterKeys(func(s device.Stroke) bool { return s.ReleasesSentPress() })
	t.waiting = slices.DeleteFunc(t.waiting, func(o output) bool {
		if o.stroke.IsRelease() {
			t.Board.SendKey(o.stroke, []byte(o.data)...)
		}
		return o.stroke.IsRelease()
	})
}

// RequeueRelease implements [device.ReleaseHandler]. The terminal is never polled.
func (*terminal) RequeueRelease(device.Stroke, []byte) bool { return false }
