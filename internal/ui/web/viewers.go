package web

import (
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const maxSockets = 1024

// viewers limits the number of WebSockets, in such a way that watchers cannot lock an operator out.
type viewers struct {
	limit int

	mu   sync.Mutex
	open map[*socket]bool
}

// newViewers reserves a third of the connections for plain requests, such as those for the page
// itself.
func newViewers(connections int) *viewers {
	return &viewers{limit: min(maxSockets, connections*2/3), open: map[*socket]bool{}}
}

// add registers s, and returns false if there is no room. At the limit, an operator replaces a
// viewer that only watches, or else an operator that has been silent.
func (v *viewers) add(s *socket) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	if len(v.open) >= v.limit {
		if !s.operator {
			return false
		}
		dropped := v.evictionCandidate()
		if dropped == nil {
			return false
		}
		dropped.end()
		delete(v.open, dropped)
	}
	v.open[s] = true
	return true
}

// evictionCandidate returns the socket to drop, or nil if all belong to active operators. It
// prefers a watcher to an operator, and then the one that has been silent longest.
func (v *viewers) evictionCandidate() (candidate *socket) {
	for s := range v.open {
		switch {
		case s.operator && s.silence() < view.HoldTimeout:
		case candidate == nil, candidate.operator && !s.operator,
			candidate.operator == s.operator && s.silence() > candidate.silence():
			candidate = s
		}
	}
	return candidate
}

func (v *viewers) remove(s *socket) {
	v.mu.Lock()
	defer v.mu.Unlock()
	delete(v.open, s)
}

// silence returns how long the viewer has sent nothing.
func (s *socket) silence() time.Duration { return s.age() - time.Duration(s.lastMessage.Load()) }
