package bridge

import (
	"sync"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

// clickFilter mutes the emulated panel's key clicks if the real panel clicks by itself, so a key sounds once.
type clickFilter struct {
	from            *panel.Panel
	realPanelClicks bool

	mu    sync.Mutex // held during a key press, so that a snapshot never has a click that muted lacks
	muted int
}

// keysClick reports whether a panel with these settings clicks when a key is pressed.
func keysClick(c device.Config) bool {
	d, err := device.New(c, device.Wiring{})
	if err != nil || len(c.Keys()) == 0 {
		return false
	}
	return d.Press(c.Keys()[0].Name) == nil && d.Clicks() > 0
}

// during runs press, and mutes the clicks that it causes.
func (c *clickFilter) during(press func() error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := c.count()
	err := press()
	if c.realPanelClicks {
		c.muted += c.count() - before
	}
	return err
}

func (c *clickFilter) count() (n int) {
	c.from.Inspect(func(d *device.Device) { n = d.Clicks() })
	return n
}

// snapshot returns the emulated panel's snapshot, without the muted clicks in its count of beeps.
func (c *clickFilter) snapshot() device.Snapshot {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.from.Snapshot()
	s.Beeps -= c.muted
	return s
}
