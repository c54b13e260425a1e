package demo

import (
	"cmp"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/wire"
)

// clock is a program for any panel. It shows the time and the name of the last key, and beeps at each key.
type clock struct {
	model   *device.Model
	lastKey string
	beeps   int
}

func (c *clock) press(key host.Key) {
	c.lastKey = "Key " + cmp.Or(key.Name, wire.Notation([]byte{key.Code}))
	c.beeps++
}

func (*clock) tick() {}

func (c *clock) frame() frame {
	hint := c.model.Title
	if c.model.Keys != nil {
		hint = cmp.Or(c.lastKey, "Press a key")
	}
	now := time.Now().Format(time.TimeOnly)
	if c.model.Glass == device.SevenSegment {
		return frame{rows: []string{time.Now().Format("15-04-05")}}
	}
	if c.model.Rows == 1 {
		return frame{rows: []string{cmp.Or(c.lastKey, now)}, beeps: c.beeps}
	}
	return frame{rows: []string{now, hint}, beeps: c.beeps}
}
