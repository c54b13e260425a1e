package qterm_test

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/wire"
)

// An unfinished packet swallows the next host's first packet, whichever unit it is for.
func TestAHostThatLeavesInsideAPacketRaisesAWarning(t *testing.T) {
	config, err := catalog.Configure("qterm4", "", "mode=multidrop")
	if err != nil {
		t.Fatal(err)
	}
	for data, want := range map[string]int{"01abc": 1, "02abc": 1, "0": 1, "02abc\r": 0} {
		var warnings []device.Warning
		d, err := device.New(config, device.Wiring{Warn: func(w device.Warning) { warnings = append(warnings, w) }})
		if err != nil {
			t.Fatal(err)
		}
		d.Receive(wire.Chunk{Data: []byte(data)})
		d.HostLeft()
		if len(warnings) != want {
			t.Errorf("%q: got the warnings %v, want %d", data, warnings, want)
		}
	}
}
