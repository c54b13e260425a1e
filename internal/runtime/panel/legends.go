package panel

import (
	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

// legends is what a panel needs to find a key by its legend.
type legends struct {
	relabel func([]device.Key) // may be nil
	holds   names.Holds
}

// SetLegends sets a function that puts the owner's legends on the keys, so that a key can
// be pressed by its legend. relabel must not call the panel.
func (p *Panel) SetLegends(relabel func([]device.Key)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.legends.relabel = relabel
	p.checkGuessedKeys()
}

// CheckKey returns an error if word would name no key in a [KeyMove] at present.
func (p *Panel) CheckKey(word string, action Action) (err error) {
	p.Inspect(func(*device.Device) { _, err = p.findKey(word, action) })
	return err
}

// findKey runs under the lock, so that no legend changes between the lookup and the press.
func (p *Panel) findKey(word string, action Action) (device.Key, error) {
	keys := p.device.Keys()
	if p.legends.relabel != nil {
		p.legends.relabel(keys)
	}
	if action == Up {
		return p.legends.holds.Release(p.config.Model().Name, word, keys)
	}
	return names.Key(p.config.Model().Name, word, keys)
}
