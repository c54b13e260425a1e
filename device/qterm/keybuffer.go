package qterm

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

// FilterKeys implements [device.KeyBuffer]. A keystroke can wait in a response, in a finished
// entry, in the current string or in the queue. They are visited in that order, which is
// oldest first.
func (f *firmware) FilterKeys(keep func(device.Stroke) bool) {
	drops := func(s device.Stroke) bool { return s.Hold != nil && !keep(s) }
	p, dropped := &f.player, false
	for _, r := range []*response{f.packet.due, f.packet.next} {
		s := r.stroke
		s.Sending = true // The host has asked for it, so it no longer waits for the host.
		if drops(s) {
			r.stroke, r.dropped = device.Stroke{}, true
		}
	}
	f.edit.undelivered = slices.DeleteFunc(f.edit.undelivered, func(e entry) bool { return drops(e.stroke) })
	if f.edit.finished != nil && drops(f.edit.finished.stroke) {
		f.edit.finished, dropped = nil, true
	}
	current := p.current.stroke
	current.Sending = p.running || p.pause.Running()
	if len(p.stack) > 0 && drops(current) {
		p.stack, dropped = nil, true
	}
	p.queue = slices.DeleteFunc(p.queue, func(j job) bool { return drops(j.stroke) })
	if dropped {
		p.resume.Start(0)
	}
}

// SendReleases implements [device.ReleaseHandler]. It runs the release string of each key
// whose press has reached the host, and drops all other strings.
func (f *firmware) SendReleases() {
	p := &f.player
	p.pause.Stop()
	p.resetting, p.stopping = false, true
	if !p.current.stroke.ReleasesSentPress() {
		p.stack = nil
	}
	p.queue = slices.DeleteFunc(p.queue, func(j job) bool { return !j.stroke.ReleasesSentPress() })
	for row := range qdata.KeyRows {
		for col := range qdata.KeyCols {
			at := keyPosition{row, col}
			if f.keypad.down[row][col] != nil && f.board.Release(at.name()).ReleasesSentPress() {
				f.releaseKey(at.name(), at)
			}
		}
	}
	f.play()
	p.stopping = false
}

// RequeueRelease implements [device.ReleaseHandler]. Only a multidrop unit is polled, so only
// it can keep the entry until the host asks again.
func (f *firmware) RequeueRelease(s device.Stroke, data []byte) bool {
	if f.mode == modeMultidrop {
		f.edit.undelivered = append(f.edit.undelivered, entry{slices.Clone(data), s})
	}
	return f.mode == modeMultidrop
}
