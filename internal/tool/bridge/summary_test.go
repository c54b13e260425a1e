package bridge

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/faceplatetest"
	"github.com/faceplate-hmi/faceplate/host"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
)

func TestLimits(t *testing.T) {
	for _, c := range []struct{ to, setting, want, unwanted string }{
		{"qtp-c4", "mode=normal", " keys with alt\n", "alt+"},
		{"qterm4", "mode=duplex", "takes no user glyphs", "until Enter"},
		{"qterm4", "mode=block", "keeps its keys until Enter", "holds 0"},
		{"qterm4", "mode=multidrop", "keeps its keys until Enter", "holds 0"},
	} {
		t.Run(c.to+" "+c.setting, func(t *testing.T) {
			from := must(panel.New(panel.Options{Config: configOf("apt1000g")}))
			defer from.Close()
			bus := host.NewBusOn(faceplatetest.New(t, c.to, c.setting), host.Options{})
			defer bus.Close()
			b := New(Options{From: from, To: must(catalog.Configure(c.to, "", c.setting))})
			notes := strings.Join(b.Limits(must(bus.Open(t.Context(), c.to, c.setting))), "\n")
			if !strings.Contains(notes, c.want) || strings.Contains(notes, c.unwanted) {
				t.Errorf("want %q and no %q in:\n%s", c.want, c.unwanted, notes)
			}
		})
	}
}
