package messages

import (
	"fmt"
	"slices"
	"strings"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

// ROM is the character set of a panel's messages.
type ROM struct {
	*lcd.Charset
	Given bool // by a setting, and not by default
}

// ROMOf returns a panel's ROM, or an error if its model stores no messages.
func ROMOf(c device.Config) (ROM, error) {
	if c.Model().Family != "qtp" {
		return ROM{}, fmt.Errorf("the %s stores no messages: only a QTP does", c.Model().Name)
	}
	setsROM := func(assignment string) bool { return strings.HasPrefix(assignment, device.SettingROM+"=") }
	return ROM{c.Get(device.SettingROM).Charset(), slices.ContainsFunc(c.Assignments(), setsROM)}, nil
}
