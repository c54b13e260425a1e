package cli

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/runtime/openfiles"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

// spareDescriptors are for the runtime, the first few HTTP connections, and files being saved.
const spareDescriptors = 32 + 2*parallelJobs

// descriptorsFor returns how many a plant holds once it has started, and how
// many more when all its hosts have connected.
func descriptorsFor(c *config.Config) (open, hosts uint64) {
	open = spareDescriptors
	for _, p := range c.Panels {
		if c.State != config.StateNone && store.Needed(p.Device.Model()) {
			open++ // the lock
		}
	}
	for _, l := range c.Lines {
		switch open++; {
		case l.Kind == config.Listen:
			hosts++
		case l.Kind == config.Pty && l.Fresh:
			open++ // the other end
		case l.Kind == config.Pty:
			open += 2 // and the symlink's lock
		}
	}
	return open, hosts
}

// checkDescriptors refuses a plant in which whatever came last would fail, and
// keeps HTTP connections from taking what the plant needs.
func (p *plant) checkDescriptors() error {
	open, hosts := descriptorsFor(p.config)
	limit := openfiles.Limit()
	p.flags.web.OtherFiles = open + hosts
	if open+hosts <= limit {
		return nil
	}
	err := fmt.Errorf("%s: up to %d open files are needed, and the limit is %d: raise it with ulimit -n, or with LimitNOFILE= in a systemd unit",
		plantSize(p.config), open+hosts, limit)
	if open > limit {
		return err
	}
	p.log.Warn("not all hosts can be connected at once", "error", err)
	return nil
}
