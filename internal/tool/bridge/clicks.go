package bridge

import (
	"sync"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/family/qtermcmd"
	"github.com/faceplate-hmi/faceplate/internal/family/qtpcmd"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/wire"
)

var beepCommands = map[*wire.Command]bool{qtpcmd.Bell: true, qtermcmd.Bell: true, qtermcmd.Buzzer: true}

// clicks keeps the emulated panel from sounding a key that the real one has already clicked for.
type clicks struct {
	from       *panel.Panel
	realClicks bool

	mu     sync.Mutex // held through a stroke, so that no snapshot has a click that is not yet counted
	silent int
}

// keysClick reports whether a panel with these settings clicks at a key.
func keysClick(c device.Config) bool {
	d, err := device.New(c, device.Wiring{})
	if err != nil || len(c.Keys()) == 0 {
		return false
	}
	before := d.Snapshot().Beeps
	return d.Press(c.Keys()[0].Name) == nil && d.Snapshot().Beeps > before
}

// during counts the clicks of a stroke. A beep with which the host answers at once is none of them.
func (c *clicks) during(stroke func() error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.realClicks {
		return stroke()
	}
	var presses, hostBeeps atomic.Int32
	defer c.from.Observe(func(e panel.Event) {
		switch {
		case e.Kind == panel.KeyMoved && e.On:
			presses.Add(1)
		case e.Kind == panel.Decoded && beepCommands[e.Token.Command]:
			hostBeeps.Add(1)
		}
	})()
	before := c.from.Snapshot().Beeps
	err := stroke()
	beeps := c.from.Snapshot().Beeps - before
	// A key's string may beep as well, and that crosses.
	c.silent += max(min(beeps-int(hostBeeps.Load()), int(presses.Load())), 0)
	return err
}

// snapshot returns the emulated panel's, with only the beeps that are to cross.
func (c *clicks) snapshot() device.Snapshot {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.from.Snapshot()
	s.Beeps -= c.silent
	return s
}
