package device_test

import (
	"strings"
	"testing"
	"time"

	"github.com/faceplate-hmi/faceplate/device"
)

func TestTheWarningForAHostThatLeftSaysWhatFollows(t *testing.T) {
	const waits, drops = "whatever comes next is taken as part of it", "the panel drops it at its time-out"
	for _, c := range []struct{ model, input, warning, outcome string }{
		{"qtp-c2", `ESC "Y"`, "unfinished@0", waits},
		{"kube", `"ab" US ":" "abc"`, "unfinished@2", waits},
		{"apt1000g", `DLE`, "unfinished@0", drops},
		{"qtp-c2 mode=master-slave", `@0x80 ESC "Y"`, "unfinished@1", drops},
		{"qtp-c2 mode=master-slave timing=real", `@0x80 ESC "Y"`, "unfinished@1", drops},
	} {
		b := startModel(t, c.model)
		b.sendNotation(t, c.input, true)
		b.HostLeft()
		equal(t, c.model, b.warned(), c.warning)
		if len(b.warnings) == 1 && !strings.HasSuffix(b.warnings[0].Text, "its host has left; "+c.outcome) {
			t.Errorf("%s: %s", c.model, b.warnings[0].Text)
		}
	}
}

func TestAStalledProcessDoesNotBlameTheHost(t *testing.T) {
	b := &bench{}
	var err error
	b.Device, err = device.New(configure(t, "qtp-c2").Live(), device.Wiring{
		Warn: func(w device.Warning) { b.warnings = append(b.warnings, w) },
	})
	must(t, err)
	b.send("\x1bY")
	b.Follow(10*time.Second, nil)
	equal(t, "after the stall", b.warned(), "")
	b.Follow(12*time.Second, nil)
	equal(t, "2 s later", b.warned(), "unfinished@0")
}
