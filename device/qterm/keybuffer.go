package qterm

import (
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qdata"
)

// FilterKeys implements [device.KeyBuffer].
func (f *firmware) FilterKeys(keep func(device.Stroke) bool) {
	drops := func(s device.Stroke) bool { return s.Hold != nil && !keep(s) }
	p, dropped := &f.player, false
	for _, r := range []*response{f.packet.due, f.packet.next} {
		s := r.stroke
		s.Playing = true // its response is on the way
		if drops(s) {
			r.stroke, r.dropped = device.Stroke{}, true
		}
	}
	f.edit.again = slices.DeleteFunc(f.edit.again, func(e entry) bool { return drops(e.stroke) })
	if f.edit.finished != nil && drops(f.edit.finished.stroke) {
		f.edit.finished, dropped = nil, true
	}
	current := p.current.stroke
	current.Playing = p.running || p.pause.Running()
	if len(p.stack) > 0 && drops(current) {
		p.stack, dropped = nil, true
	}
	p.queue = slices.DeleteFunc(p.queue, func(j job) bool { return drops(j.stroke) })
	if dropped {
		p.resume.Start(0)
	}
}

// SendReleases implements [device.ReleaseHandler]. The rest of any other string is dropped.
func (f *firmware) SendReleases() {
	p := &f.player
	p.pause.Stop()
	p.halted, p.hurrying = false, true
	if !p.current.stroke.ReleasesSentPress() {
		p.stack = nil
	}
	p.queue = slices.DeleteFunc(p.queue, func(j job) bool { return !j.stroke.ReleasesSentPress() })
	for row := range qdata.KeyRows {
		for col := range qdata.KeyCols {
			at := place{row, col}
			if f.keypad.down[row][col] != nil && f.board.Release(at.name()).ReleasesSentPress() {
				f.releaseKey(at.name(), at)
			}
		}
	}
	f.play()
	p.hurrying = false
}

// RequeueRelease implements [device.ReleaseHandler].
func (f *firmware) RequeueRelease(s device.Stroke, data []byte) bool {
	if f.mode == modeMultidrop {
		f.edit.again = append(f.edit.again, entry{slices.Clone(data), s})
	}
	return f.mode == modeMultidrop
}
