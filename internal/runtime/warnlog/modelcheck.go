package warnlog

import (
	"fmt"
	"slices"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/tool/detect"
	"github.com/faceplate-hmi/faceplate/wire"
)

const (
	leastJudged = 256  // bytes; fewer may fit the wrong model, so they wait for a Flush
	mostKept    = 2048 // bytes in one sample
	mostSamples = 4    // after so many full samples without a hint, the check ends
)

// modelCheck asks package detect whether the host speaks to another panel. It keeps the host's first bytes,
// and after those only bytes that follow further warnings.
type modelCheck struct {
	config  *device.Config // nil once the check has ended, or if there is none
	samples int            // how many full ones have been judged

	sample []byte
	judged int  // the sample's length when it was last judged
	warned bool // there has been a telling warning since the sample began
}

func (c *modelCheck) saw(p []byte) {
	if c.config != nil && (c.samples == 0 || c.warned) {
		c.sample = append(c.sample, p[:min(len(p), mostKept-len(c.sample))]...)
	}
}

// note takes one warning for enough, since a misread command can swallow all that follows it.
func (c *modelCheck) note(w device.Warning) {
	switch w.Kind {
	case device.UnknownCommand, device.OutOfRange, device.Unfinished, device.Unsupported:
		if !c.warned {
			c.warned, c.judged = true, 0 // The same bytes weigh more with a warning.
		}
	}
}

// pending reports whether there are bytes to judge. The first ones need no warning, since a protocol
// such as AEDEX is plain text to other panels.
func (c *modelCheck) pending() bool {
	return c.config != nil && (c.warned || c.judged < leastJudged) && len(c.sample) > c.judged
}

// due is pending, but waits until the sample has doubled. That limits the work for a slow host.
func (c *modelCheck) due() bool {
	return c.pending() && len(c.sample) >= min(max(2*c.judged, leastJudged), mostKept)
}

// judge returns the hint, or "" if the sample does not name a better panel.
func (c *modelCheck) judge() string {
	if !c.warned && c.hasOwnCommand() {
		c.judged = len(c.sample)
		return ""
	}
	d := detect.New()
	d.Add(wire.Chunk{Data: c.sample})
	r := d.Result()
	if r.Guess != nil && c.misfits(r.Ranking) {
		*c = modelCheck{}
		return fmt.Sprintf("the host's bytes look like those for another panel, the %s: try the model %s",
			r.Guess.Title, r.Guess)
	}
	c.judged = len(c.sample)
	if c.warned && c.judged == mostKept {
		*c = modelCheck{config: c.config, samples: c.samples + 1}
	}
	if c.samples == mostSamples {
		*c = modelCheck{}
	}
	return ""
}

// hasOwnCommand reports whether the sample has one of the panel's commands that is too long to be
// chance. Without a warning that settles the matter, and spares most panels the cost of detecting.
func (c *modelCheck) hasOwnCommand() bool {
	table := c.config.Drive().Table
	if table == nil {
		return false
	}
	parser := wire.NewParser(table)
	for rest := c.sample; len(rest) > 0; {
		t, n := parser.Next(rest)
		if t != nil && t.Kind == wire.Known && len(t.Command.Prefix) > 1 {
			return true
		}
		rest = rest[n:]
	}
	return false
}

// misfits reports whether the panel is the wrong one, given that the first of the ranking is right.
// Bytes often fit several panels, so that alone is not enough.
func (c *modelCheck) misfits(ranking []detect.Candidate) bool {
	family, table := c.config.Model().Family, c.config.Drive().Table
	i := slices.IndexFunc(ranking, func(t detect.Candidate) bool {
		return t.Family == family && table != nil && t.Table == table.Name
	})
	switch {
	case c.warned && ranking[0].Family != family:
		return true
	case i <= 0:
		return false
	case c.warned:
		return ranking[i].Score <= 0
	}
	return !slices.ContainsFunc(ranking[i].For, func(e detect.Evidence) bool { return e.Bits > 0 })
}
