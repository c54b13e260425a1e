package bridge

import (
	"sync"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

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
	return d.Press(c.Keys()[0].Name) == nil && d.Clicks() > 0
}

// during runs press, and keeps the clicks that it causes from sounding on the real panel.
func (c *clicks) during(press func() error) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.realClicks {
		return press()
	}
	before := c.count()
	err := press()
	c.silent += c.count() - before
	return err
}

func (c *clicks) count() (n int) {
	c.from.Inspect(func(d *device.Device) { n = d.Clicks() })
	return n
}

// snapshot returns the emulated panel's, with only the beeps that are to cross.
func (c *clicks) snapshot() device.Snapshot {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.from.Snapshot()
	s.Beeps -= c.silent
	return s
}
