package messages

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// ROM returns the character set of a panel's messages, or an error if its model stores none.
func ROM(c device.Config) (*lcd.Charset, error) {
	if c.Model().Family != "qtp" {
		return nil, fmt.Errorf("the %s stores no messages: only a QTP does", c.Model().Name)
	}
	return c.Get(device.SettingROM).Charset(), nil
}

// Driver returns the typed driver of a panel whose settings [ROM] has accepted.
func Driver(p host.Panel) *host.QTP { return p.(*host.QTP) }
