package mqtt

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestWhoGetsAName(t *testing.T) {
	self := sender{"self", "10.0.0.1", time.Minute}
	here, there := &sender{"other", "10.0.0.1", time.Hour}, &sender{"other", "10.0.0.2", time.Hour}
	younger, twin := &sender{"other", "10.0.0.2", time.Second}, &sender{"other", "10.0.0.1", 59500 * time.Millisecond}
	restarted := &sender{"again", "10.0.0.1", time.Second}
	// The holder is looked for every 4 s. Only the last look can give the name.
	for name, c := range map[string]struct {
		holders []*sender
		gets    bool
	}{
		"a free name":                     {[]*sender{nil}, true},
		"the first station returns":       {[]*sender{younger}, true},
		"two start together":              {[]*sender{twin}, false},
		"an older release has it":         {[]*sender{{}}, false},
		"the first serve stops for good":  {[]*sender{here, nil, nil, nil, nil}, true},
		"the first serve restarts":        {[]*sender{here, nil, nil, restarted, nil, nil, nil}, false},
		"another machine is switched off": {[]*sender{there, nil, nil, nil, nil, nil, nil}, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			var claim claim
			for i, holder := range c.holders {
				err := claim.decide("hall", self, holder)
				if want := c.gets && i == len(c.holders)-1; (err == nil) != want {
					t.Errorf("%s: look %d gives %v", name, i, err)
				}
				time.Sleep(4 * time.Second)
			}
		})
	}
}
