package web

import (
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const maxSockets = 1024

// viewers keeps the WebSockets within a limit, in a way that locks no operator out.
type viewers struct {
	limit int

	mu   sync.Mutex
	open map[*socket]bool
}

// newViewers leaves a part of the connections to plain requests, such as for the page itself.
func newViewers(connections int) *viewers {
	return &viewers{limit: min(maxSockets, connections*2/3), open: map[*socket]bool{}}
}

// add reports whether there is room for s. At the limit, an operator takes the
// place of a viewer that only watches, or else of an operator that is silent.
func (v *viewers) add(s *socket) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	if len(v.open) >= v.limit {
		if !s.operator {
			return false
		}
		dropped := v.leastNeeded()
		if dropped == nil {
			return false
		}
		dropped.end()
		delete(v.open, dropped)
	}
	v.open[s] = true
	return true
}

func (v *viewers) leastNeeded() (least *socket) {
	for s := range v.open {
		switch {
		case s.operator && s.silence() < view.HoldTimeout:
		case least == nil, least.operator && !s.operator,
			least.operator == s.operator && s.silence() > least.silence():
			least = s
		}
	}
	return least
}

func (v *viewers) remove(s *socket) {
	v.mu.Lock()
	defer v.mu.Unlock()
	delete(v.open, s)
}

// silence returns how long the viewer has sent nothing.
func (s *socket) silence() time.Duration { return s.age() - time.Duration(s.heard.Load()) }
