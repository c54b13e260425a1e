package warnlog

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	leastJudged = 256  // bytes; fewer may fit the wrong model, so they wait for a Flush
	mostKept    = 2048 // bytes in one sample
	mostSamples = 4    // after so many full samples without a hint, the check ends
)

// modelCheck asks package detect whether a host that causes warnings speaks to a panel of another
// family. It keeps the host's first bytes, and after those only bytes that follow further warnings.
type modelCheck struct {
	family  string // "" once the check has ended, or if there is none
	samples int    // how many full ones have been judged

	sample []byte
	judged int  // the sample's length when it was last judged
	warned bool // there has been a telling warning since the sample began
}

func (c *modelCheck) saw(p []byte) {
	if c.family != "" && (c.samples == 0 || c.warned) {
		c.sample = append(c.sample, p[:min(len(p), mostKept-len(c.sample))]...)
	}
}

// note takes one warning for enough, since a misread command can swallow all that follows it.
func (c *modelCheck) note(w device.Warning) {
	switch w.Kind {
	case device.UnknownCommand, device.OutOfRange, device.Unfinished, device.Unsupported:
		c.warned = true
	}
}

// pending reports whether there are warnings, and bytes that have not been judged.
func (c *modelCheck) pending() bool {
	return c.family != "" && c.warned && len(c.sample) > c.judged
}

// due is pending, but waits until the sample has doubled. That limits the work for a slow host.
func (c *modelCheck) due() bool {
	return c.pending() && len(c.sample) >= min(max(2*c.judged, leastJudged), mostKept)
}

// judge returns the hint, or "" if the sample does not name a panel of another family.
func (c *modelCheck) judge() string {
	d := detect.New()
	d.Add(wire.Chunk{Data: c.sample})
	r := d.Result()
	if r.Guess != nil && r.Ranking[0].Family != c.family {
		*c = modelCheck{}
		return fmt.Sprintf("the host's bytes look like those for another panel, the %s: try the model %s",
			r.Guess.Title, r.Guess)
	}
	c.judged = len(c.sample)
	if c.judged == mostKept {
		*c = modelCheck{family: c.family, samples: c.samples + 1}
	}
	if c.samples == mostSamples {
		*c = modelCheck{}
	}
	return ""
}
