package panel

import (
	"github.com/faceplate-hmi/faceplate/device"
)

// SetKey moves a key or switch down or up.
func (p *Panel) SetKey(name string, down bool) error { return p.moveKey(name, down) }

// Press moves a key down and up, with no time between.
func (p *Panel) Press(name string) error { return p.moveKey(name, true, false) }

func (p *Panel) moveKey(name string, positions ...bool) error {
	key, err := p.config.Key(name)
	if err != nil {
		return err
	}
	if !p.enter() {
		return ErrClosed
	}
	defer p.leave()
	for _, down := range positions {
		p.emit(Event{Kind: KeyMoved, Keys: []string{key.Name}, On: down})
		if err := p.device.SetKey(key.Name, down); err != nil {
			return err
		}
	}
	return nil
}

func (p *Panel) releaseKeys() {
	for _, name := range p.device.Held() {
		if key, _ := p.config.Key(name); key.Role != device.Switch {
			p.emit(Event{Kind: KeyMoved, Keys: []string{name}})
			_ = p.device.SetKey(name, false) // the device has named it
		}
	}
}

// PowerCycle switches the panel off and on, with keys held for the first second.
func (p *Panel) PowerCycle(hold ...string) error {
	names := make([]string, len(hold))
	for i, name := range hold {
		key, err := p.config.Key(name)
		if err != nil {
			return err
		}
		names[i] = key.Name
	}
	if !p.enter() {
		return ErrClosed
	}
	defer p.leave()
	p.announcement = nil
	p.emit(Event{Kind: Power, Keys: names, On: true})
	return p.device.PowerCycle(names...)
}

// PowerOff takes the panel's power away. Its lines stay open.
func (p *Panel) PowerOff() error {
	if !p.enter() {
		return ErrClosed
	}
	defer p.leave()
	p.announcement = nil
	p.emit(Event{Kind: Power})
	p.device.PowerOff()
	return nil
}

// Snapshot returns what the panel shows.
func (p *Panel) Snapshot() (s device.Snapshot) {
	p.Inspect(func(d *device.Device) { s = d.Snapshot() })
	return s
}

// Inspect lets look read the device as it is now. It must not change or keep
// the device, call the panel, or block.
func (p *Panel) Inspect(look func(*device.Device)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	// The alarm may be a little late, and a reader is not to see that.
	if deadline, ok := p.device.Deadline(); ok && !p.closed && deadline <= p.clock() {
		p.device.Advance(p.clock())
		p.settle()
	}
	look(p.device)
}
