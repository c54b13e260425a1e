package catalog_test

import (
	"strings"
	"testing"

	"github.com/faceplate-hmi/faceplate/device/catalog"
	"github.com/faceplate-hmi/faceplate/internal/family/pin"
)

func TestWiringWarnsOfTheSupplyFirstAndUsesEachPinOnce(t *testing.T) {
	for _, m := range catalog.Models() {
		w := m.Wiring
		if w.Source == "" && len(w.Warnings)+len(w.Connectors) == 0 {
			continue // a model need not describe its wiring
		}
		if w.Source == "" || len(w.Warnings) == 0 || !strings.Contains(w.Warnings[0], "supply") {
			t.Errorf("%s has the source %q and the warnings %q", m.Name, w.Source, w.Warnings)
		}
		for _, connector := range m.Wiring.Connectors {
			used := map[string]bool{}
			for _, p := range connector.Pins {
				for number := range strings.SplitSeq(p.Number, ", ") {
					if used[number] && number != pin.Unknown {
						t.Errorf("%s, %s: pin %s stands twice", m.Name, connector.Name, number)
					}
					used[number] = true
				}
			}
		}
	}
}
