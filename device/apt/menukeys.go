package apt

import "github.com/faceplate-hmi/faceplate/device"

// Relabel keeps the factory legends, which the menu names, and tells that its keys need no host.
func (*menu) Relabel(key *device.Key) { key.InMenu = true }
