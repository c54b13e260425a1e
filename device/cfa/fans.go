package cfa

import (
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// fanReportGap is the time from one fan's report to the next fan's (16).
const fanReportGap = 125 * time.Millisecond

// fans is the 633's fan controller, with no fan connected.
type fans struct {
	power, glitchDelay [fanCount]byte
	reported, failSafe byte // a bit for each fan
	next               byte
	timer              *device.Timer
}

func (f *fans) start(b *device.Board) {
	for i := range fanCount {
		f.power[i], f.glitchDelay[i] = fullPower, 1
	}
	f.timer = b.NewTimer(func() {
		if f.reported&(1<<f.next) != 0 {
			b.Send(packet(fanReport, f.next, 0, 0, 0)...) // no pulses, which means that the fan stands still
		}
		f.next = (f.next + 1) % fanCount
		f.timer.Start(fanReportGap)
	})
}

func (f *fans) report(mask byte) {
	f.reported = mask
	switch {
	case mask == 0:
		f.timer.Stop()
	case !f.timer.Running():
		f.timer.Start(fanReportGap)
	}
}
