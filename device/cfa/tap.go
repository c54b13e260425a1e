package cfa

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/hook"
	"github.com/faceplate-hmi/faceplate/wire"
)

// tapRules compare whole packets, so that a report is never taken for a part of an answer.
type tapRules struct {
	hook.Comparer
	held []byte // the start of a packet from the real panel
}

func newTapRules(_ *device.Device, c hook.Comparer) hook.TapRules { return &tapRules{Comparer: c} }

func (*tapRules) Token(t *wire.Token, q *hook.Query) {
	q.Length = func(data []byte, i int) int {
		size, _ := packetSize(data[i:])
		return size
	}
	switch t.Command {
	case pollKeys:
		q.HoldsKeys = true
	case askVersion:
		q.Hint = settingVersion
	case readFlash:
		q.Cause = hook.EEPROM.Always
	case askStatus, askFans, readMemory:
		q.Cause = hook.Earlier.Always
	}
}

func (r *tapRules) FromPanel(data []byte) {
	var noise []byte
	for r.held = append(r.held, data...); len(r.held) > 0; {
		size, incomplete := packetSize(r.held)
		if incomplete {
			break
		}
		switch {
		case size == 0:
			noise, size = append(noise, r.held[0]), 1
		case r.held[0]&^commandBits != keyReport: // every kind of report has these high bits
			r.Comparer.FromPanel(r.held[:size:size])
		}
		r.held = r.held[size:]
	}
	if len(noise) > 0 {
		r.Unexpected(noise, "")
	}
}

func (r *tapRules) Forget() {
	r.held = nil
	r.Comparer.Forget()
}
