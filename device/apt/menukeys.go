package apt

import "github.com/faceplate-hmi/faceplate/device"

// Relabel implements [device.LegendHandler]. The menu uses the factory legends, so it only
// marks the key as one that works without a host.
func (*menu) Relabel(key *device.Key) { key.InMenu = true }
