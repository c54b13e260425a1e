package serve

import (
	"fmt"

	"github.com/faceplate-hmi/faceplate/internal/runtime/openfiles"
	"github.com/faceplate-hmi/faceplate/internal/runtime/session"
	"github.com/faceplate-hmi/faceplate/internal/runtime/store"
	"github.com/faceplate-hmi/faceplate/internal/serve/config"
)

// spareDescriptors are for the Go runtime, the first few HTTP connections, and files being saved.
const spareDescriptors = 32 + 2*session.ParallelJobs

// descriptorsFor returns how many file descriptors a server holds once it has started,
// and how many more it needs when all its hosts have connected.
func descriptorsFor(c *config.Config) (open, hosts uint64) {
	open = spareDescriptors
	for _, p := range c.Panels {
		if store.Uses(c.State, p.Device.Model()) {
			open++ // the state file's lock
		}
	}
	for _, l := range c.Lines {
		open++
		switch {
		case l.Kind == config.Listen:
			hosts++
		case l.Kind == config.Pty && l.AutoAddress:
			open++ // the pty's other end
		case l.Kind == config.Pty:
			open += 2 // the other end, and the symlink's lock
		}
	}
	return open, hosts
}

// checkDescriptors returns how many descriptors the HTTP connections must leave free.
// It fails if the limit is too low to start, which is clearer than failing on
// whichever file happens to be opened last.
func (s *Server) checkDescriptors() (needed uint64, err error) {
	open, hosts := descriptorsFor(s.config)
	needed, limit := open+hosts, openfiles.Limit()
	if needed <= limit {
		return needed, nil
	}
	err = fmt.Errorf("%s: up to %d open files are needed, and the limit is %d: "+
		"raise it with ulimit -n, or with LimitNOFILE= in a systemd unit", s.config.Summary(), needed, limit)
	if open > limit {
		return 0, err
	}
	s.log.Warn("not all hosts can be connected at once", "error", err)
	return needed, nil
}
