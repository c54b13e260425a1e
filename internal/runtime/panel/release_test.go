package panel

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

// Whatever happens between, the last that the host has heard of a key is its release.
func TestNoSequenceLeavesAKeyDownAtTheHost(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		mode, end := "duplex", ""
		if seed%3 == 0 {
			mode, end = "block", " CR"
		}
		words := fmt.Sprintf("qterm4 %s mode=%s key-timeout=%s timing=%s", jog, mode,
			[]string{"off", "1s"}[random.IntN(2)], []string{"instant", "real"}[random.IntN(2)])
		slowDisk := func(device.Memory) error {
			time.Sleep(time.Second)
			return []error{nil, errors.New("disk full")}[seed%2]
		}
		onLive(t, Options{Save: slowDisk}, words, func(t *testing.T, r *rig) {
			keys := []string{"k01", "k02", "k00"}
			if mode == "block" {
				keys = keys[:1] // the others send no EOP
			}
			key := func() string { return keys[random.IntN(len(keys))] }
			host := func(notation string) func() { return func() { r.host(t, notation+end) } }
			steps := []func(){
				func() { r.move(t, key(), Down) }, func() { r.move(t, key(), Up) }, func() { r.move(t, key(), Press) },
				host("XOFF"), host("XON"), host(`ESC "k"`), host(`ESC "M"`), host(`ESC "mABhi"`), host(`ESC "aA"`),
				r.unplug, r.plugIn, r.plugIn, func() { _ = r.PowerOff(); r.releaseAll(); _ = r.PowerCycle() },
				func() { time.Sleep(time.Duration(random.IntN(4000)) * time.Millisecond) },
			}
			for range 40 {
				steps[random.IntN(len(steps))]()
			}
			r.plugIn()
			r.Close()
			heard := r.link.String()
			for _, pair := range []string{"GS", "UD", "LR"} {
				if strings.LastIndexByte(heard, pair[0]) > strings.LastIndexByte(heard, pair[1]) {
					t.Errorf("seed %d, %s: the host got %q, with no %c at the end", seed, words, heard, pair[1])
				}
			}
		})
	}
}

func (r *rig) releaseAll() { r.step(r.releaseKeys) }
