package panel

import (
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/faceplate-hmi/faceplate/line"
)

const (
	eventAllowance = 20 // of each level, in one period
	eventPeriod    = time.Minute
)

// lineLog logs a line's events. Much POS software connects anew for each
// message, so past an allowance it only counts them.
type lineLog struct{ visits, notices eventTally }

func newLineLog(log *slog.Logger, prefix string) *lineLog {
	return &lineLog{
		visits:  eventTally{what: "connects and disconnects", say: func(text string) { log.Info(prefix + text) }},
		notices: eventTally{what: "warnings about the line", say: func(text string) { log.Warn(prefix + text) }},
	}
}

func (l *lineLog) add(e line.Event) {
	if e.Kind == line.Notice {
		l.notices.add(e.Text)
	} else if e.Kind != line.Changed {
		l.visits.add(e.Text)
	}
}

type eventTally struct {
	what string
	say  func(text string)

	mu         sync.Mutex
	since      time.Time
	said, held int
	last       string
}

func (t *eventTally) add(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.held == 0 && time.Since(t.since) >= eventPeriod {
		t.since, t.said = time.Now(), 0
	}
	if t.said < eventAllowance {
		t.said++
		t.say(text)
		if t.said == eventAllowance {
			t.say("further " + t.what + " are counted, and summarised once a minute")
		}
		return
	}
	if t.held == 0 {
		time.AfterFunc(eventPeriod, t.summarise)
	}
	t.held++
	t.last = text
}

// summarise leaves the allowance spent, so that only a quiet period renews it.
func (t *eventTally) summarise() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.say(fmt.Sprintf("%d more %s, the last: %s", t.held, t.what, t.last))
	t.since, t.held = time.Now(), 0
}
