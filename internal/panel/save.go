package panel

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
)

// saveAfterStart holds back what is written while the device is being built.
func (p *Panel) saveAfterStart(m device.Memory) error {
	switch {
	case p.save == nil:
		return nil
	case p.device == nil:
		p.unsaved = &m
		return nil
	}
	err := p.save(m)
	if err == nil {
		p.unsaved = nil
	}
	return err
}

// Commit saves what the settings have written to the EEPROM. Call it once the
// lines are open, so that a start that fails leaves the store as it was.
func (p *Panel) Commit() {
	if !p.enter() {
		return
	}
	defer p.leave()
	if p.unsaved == nil {
		return
	}
	if err := p.saveAfterStart(*p.unsaved); err != nil {
		p.warn(device.Warning{Kind: device.StoreFailed, Text: fmt.Sprintf("the EEPROM was not written: %v", err)})
	}
}
