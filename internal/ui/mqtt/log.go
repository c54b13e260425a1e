package mqtt

import (
	"fmt"
	"log/slog"
	"sync"
	"time"
)

const (
	noticePeriod     = time.Minute
	noticesPerPeriod = 10
)

// notices logs what others can cause at any rate: in each period a few of each
// kind, none twice, and then how many more there were.
type notices struct {
	log *slog.Logger

	mu     sync.Mutex
	kinds  map[string]*tally
	period *time.Timer // runs only while there are kinds
}

type tally struct {
	told   map[string]bool
	untold int
}

func newNotices(log *slog.Logger) *notices { return &notices{log: log, kinds: map[string]*tally{}} }

func (n *notices) warn(what, topic string, cause error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.kinds) == 0 {
		n.period = time.AfterFunc(noticePeriod, n.summarise)
	}
	if n.kinds[what] == nil {
		n.kinds[what] = &tally{told: map[string]bool{}}
	}
	topic, reason := fmt.Sprintf("%.400s", topic), fmt.Sprintf("%.400s", cause)
	if t := n.kinds[what]; t.told[topic+reason] || len(t.told) == noticesPerPeriod {
		t.untold++
	} else {
		t.told[topic+reason] = true
		n.log.Warn("MQTT: "+what, "topic", topic, "cause", reason)
	}
}

// summarise ends the period.
func (n *notices) summarise() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for what, t := range n.kinds {
		n.period.Stop()
		if t.untold > 0 {
			n.log.Warn("MQTT: "+what, "more", t.untold)
		}
	}
	clear(n.kinds)
}
