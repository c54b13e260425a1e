package config

import (
	"testing"
	"time"
)

func TestAPanelOverridesTheFilesLimits(t *testing.T) {
	c := mustLoad(t, `silence = "10s"
resume = true
[[panel]]
model = "kube"
[[panel]]
model = "qterm2"
silence = "off"
resume = false
ack_timeout = "5s"
force_port = true`)
	first, second := c.Panels[0], c.Panels[1]
	equal(t, "silence", []time.Duration{first.Silence, second.Silence}, []time.Duration{10 * time.Second, 0})
	equal(t, "resume", []bool{first.Resume, second.Resume}, []bool{true, false})
	equal(t, "the default ack_timeout", c.Lines[0].Options().AckTimeout, 3*time.Second)
	equal(t, "ack_timeout", c.Lines[1].Options().AckTimeout, 5*time.Second)
	equal(t, "force_port", c.Lines[1].Options().Force, true)
}
