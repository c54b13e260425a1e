package device_test

import (
	"strings"
	"testing"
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
