package device

import "slices"

// Keys returns the keys and switches, with legends for what they send now.
func (d *Device) Keys() []Key {
	keys := slices.Clone(d.board.config.Keys())
	if h, ok := d.firmware.(LegendHandler); ok {
		for i := range keys {
			h.Relabel(&keys[i])
		}
	}
	return keys
}

// Held returns the names of the keys and switches that are down.
func (d *Device) Held() []string { return slices.Clone(d.board.held) }

// Clicks returns how many of [Snapshot.Beeps] were key clicks.
func (d *Device) Clicks() int { return d.board.clicks }

// SetKey moves a key or switch down or up. It does nothing if the key is already in that
// position.
func (d *Device) SetKey(name string, down bool) error {
	key, err := d.board.config.Key(name)
	if err != nil {
		return err
	}
	// If PowerCycle holds this key, the caller takes it over and must release it.
	d.heldAtPowerOn = slices.DeleteFunc(d.heldAtPowerOn, func(held string) bool { return held == key.Name })
	d.moveKey(key.Name, down)
	return nil
}

// Press moves a key down and up, with no time between.
func (d *Device) Press(name string) error {
	if err := d.SetKey(name, true); err != nil {
		return err
	}
	return d.SetKey(name, false)
}

func (d *Device) moveKey(name string, down bool) {
	b := &d.board
	switch i := slices.Index(b.held, name); {
	case down == (i >= 0):
		return
	case down:
		b.held, b.holds[name] = append(b.held, name), &Hold{Key: name}
	default:
		b.held = slices.Delete(b.held, i, i+1)
		if b.config.live { // drop the repeats that are still queued
			b.filterKeys(func(s Stroke) bool { return s.Hold != b.holds[name] || !s.repeat || s.Sending })
		}
	}
	if h, ok := d.firmware.(KeyHandler); ok {
		h.Key(name, down)
		d.afterFirmware()
	}
}

// PowerOff switches the panel off. The EEPROM is kept.
func (d *Device) PowerOff() {
	d.halt()
	d.releasePowerOnKeys()
}

// PowerCycle switches the panel off and on, and holds the given keys for the
// first [PowerOnHold]. Keys that were already down stay down.
func (d *Device) PowerCycle(hold ...string) error {
	var names []string
	for _, name := range hold {
		key, err := d.board.config.Key(name)
		if err != nil {
			return err
		}
		names = append(names, key.Name)
	}
	d.PowerOff()
	for _, name := range names {
		if !d.board.IsHeld(name) {
			d.moveKey(name, true)
			d.heldAtPowerOn = append(d.heldAtPowerOn, name)
			d.powerOnRelease.Start(PowerOnHold)
		}
	}
	d.boot(false)
	return nil
}

func (d *Device) releasePowerOnKeys() {
	d.powerOnRelease.Stop()
	for _, name := range d.heldAtPowerOn {
		d.moveKey(name, false)
	}
	d.heldAtPowerOn = nil
}
