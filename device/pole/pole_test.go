package pole_test

import (
	"testing"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/pole"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A script cannot check that a cell blinks.
func TestOnlyTheTextBetweenFSAndGSBlinks(t *testing.T) {
	config, err := pole.Models()[0].Configure("", "emulation=utc")
	if err != nil {
		t.Fatal(err)
	}
	d, err := device.New(config, device.Wiring{})
	if err != nil {
		t.Fatal(err)
	}
	d.Receive(wire.Chunk{Data: []byte("a\x1cb\x1dc")})
	if cells := d.Snapshot().Cells; len(cells) != 1 || cells[0].Col != 1 || !cells[0].Blink {
		t.Errorf("got %+v", cells)
	}
}
