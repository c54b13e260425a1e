package panel

import (
	"fmt"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestCloseReleasesKeysButNotSwitches(t *testing.T) {
	p := newPanel(t, Options{}, "apt1000g")
	keys := p.Config().Keys()
	dip := keys[slices.IndexFunc(keys, func(k device.Key) bool { return k.Role == device.Switch })].Name
	for _, name := range []string{"F1", dip} {
		if err := p.SetKey(name, true); err != nil {
			t.Fatal(err)
		}
	}
	var moves []string
	p.Observe(func(e Event) {
		if e.Kind == KeyMoved {
			moves = append(moves, fmt.Sprint(e.Keys, e.On))
		}
	})
	p.Close()
	p.Inspect(func(d *device.Device) {
		if !slices.Equal(d.Held(), []string{dip}) || !slices.Equal(moves, []string{"[F1] false"}) {
			t.Errorf("%q are still down, and the observers saw %q", d.Held(), moves)
		}
	})
}

func TestCloseDropsAKeyThatWaitsForTheHost(t *testing.T) {
	onLive(t, Options{}, "apt1000g interface=rs485", func(t *testing.T, r *rig) {
		delivery := r.move(t, "F1", Press)
		r.Close()
		expectOutcome(t, delivery, Lost, "the panel has stopped")
	})
}

func TestCloseTakesNoBytesWhileItWaitsForTheDisk(t *testing.T) {
	slowDisk := func(device.Memory) error { time.Sleep(time.Second); return nil }
	onLive(t, Options{Save: slowDisk}, "qtp-c2", func(t *testing.T, r *rig) {
		r.host(t, `ESC "!Ny"`)
		before := r.Status().Received
		go r.Close()
		synctest.Wait()
		r.host(t, `"late"`)
		time.Sleep(time.Minute)
		if r.Status().Received != before {
			t.Error("the panel took bytes during Close")
		}
	})
}
