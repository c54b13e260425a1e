package mqtt

import (
	"fmt"
	"log/slog"
	"sync"

	"github.com/faceplate-hmi/faceplate/internal/runtime/throttle"
)

// noticeLimit is how many different warnings of one kind are logged in a minute.
const noticeLimit = 10

// notices logs the warnings that other MQTT clients can cause at any rate.
type notices struct {
	log *slog.Logger

	mu    sync.Mutex
	kinds map[string]*throttle.Timed
}

func newNotices(log *slog.Logger) *notices {
	return &notices{log: log, kinds: map[string]*throttle.Timed{}}
}

// warn logs or counts a warning. The kind must be a constant, since each one is kept for ever.
func (n *notices) warn(kind, topic string, cause error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.kinds[kind] == nil {
		n.kinds[kind] = &throttle.Timed{
			Counter:   throttle.Counter{Limit: noticeLimit},
			Summarise: func(skipped int, _ string) { n.log.Warn("MQTT: "+kind, "more", skipped) },
		}
	}
	topic, reason := fmt.Sprintf("%.400s", topic), fmt.Sprintf("%.400s", cause)
	n.kinds[kind].Log(topic+reason, func() { n.log.Warn("MQTT: "+kind, "topic", topic, "cause", reason) })
}

// flush logs the counts that are still waiting for their timer.
func (n *notices) flush() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, t := range n.kinds {
		t.Flush()
	}
}
