package pole_test

import (
	"errors"
	"testing"
	"testing/synctest"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/device/pole"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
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

func TestTheDriverMissesAnACKOnlyIfItExpectsOne(t *testing.T) {
	for setting, want := range map[string]error{"ack=on": host.ErrNoAnswer, "ack=off": nil} {
		synctest.Test(t, func(t *testing.T) {
			bus := host.NewBusOn(faceplatetest.New(t, "pole", "emulation=dsp800", "ack=off"), host.Options{})
			defer bus.Close()
			p, err := bus.Open(t.Context(), "pole", "emulation=dsp800", setting)
			if err == nil {
				err = p.Show(t.Context(), "Tea")
			}
			if !errors.Is(err, want) {
				t.Errorf("with %s: got %v, want %v", setting, err, want)
			}
		})
	}
}
