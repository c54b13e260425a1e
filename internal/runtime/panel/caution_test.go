package panel

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/lcd"
)

var clears = map[string]string{"qterm2": `ESC "E"`, "qtp-c2": "FF", "apt1000g": "FF", "kube": "FF"}

func TestAScreenIsIncompleteUntilItIsCleared(t *testing.T) {
	for model, clear := range clears {
		onLive(t, Options{}, model, func(t *testing.T, r *rig) {
			r.expectCautions(t)
			r.host(t, `"96 %"`)
			r.expectCautions(t, Incomplete)
			r.host(t, clear+` "Level"`)
			r.expectCautions(t)

			r.unplug()
			r.expectCautions(t, NoHost)
			r.plugIn()
			r.expectCautions(t)
			r.host(t, `"!"`)
			r.expectCautions(t, Incomplete)
			r.unplug()
			r.plugIn()
			r.expectCautions(t, Incomplete)
			_ = r.Dismiss()
			r.expectCautions(t)

			_ = r.PowerCycle()
			r.host(t, `"x"`)
			r.expectCautions(t, Incomplete)
			size := r.Config().Model().Rows * r.Config().Model().Cols
			r.host(t, `"`+strings.Repeat(" ", size-3)+`"`)
			r.expectCautions(t, Incomplete)
			r.host(t, `" "`) // all but the last cell
			r.expectCautions(t)
		})
	}
}

func TestAQueryOrAResetLeavesTheScreenComplete(t *testing.T) {
	onLive(t, Options{}, "qterm2", func(t *testing.T, r *rig) {
		r.host(t, `ESC "X"`)
		r.expectCautions(t)
		r.host(t, `ESC "M"`)
		r.host(t, `"Ready"`)
		r.expectCautions(t)
	})
}

func TestSilenceIsACautionThatWatchersHearOf(t *testing.T) {
	onLive(t, Options{Silence: 10 * time.Second}, "kube splash=off", func(t *testing.T, r *rig) {
		time.Sleep(9 * time.Second)
		r.host(t, "FF")
		changed, start := make(chan struct{}, 1), time.Now()
		defer r.Watch(changed)()
		<-changed
		if waited := time.Since(start); waited != 10*time.Second {
			t.Errorf("the watcher heard after %v of virtual time", waited)
		}
		r.expectCautions(t, Silent)
		r.host(t, "FF")
		r.expectCautions(t)
	})
}

func TestTheHostDrawsOnAResumedScreen(t *testing.T) {
	for model, clear := range clears {
		var kept *lcd.Screen
		onLive(t, Options{}, model, func(t *testing.T, r *rig) {
			r.host(t, clear+`"Level: "`)
			r.Inspect(func(d *device.Device) { kept = d.HostScreen() })
		})
		onLive(t, Options{}, model, func(t *testing.T, r *rig) {
			r.Resume(kept)
			r.expectCautions(t, Incomplete)
			time.Sleep(time.Minute)
			r.host(t, `"96 %"`)
			r.expectCautions(t, Incomplete)
			if row := r.Snapshot().Rows[0]; strings.TrimSpace(row) != "Level: 96 %" {
				t.Errorf("%s shows %q", model, row)
			}
		})
	}
}
