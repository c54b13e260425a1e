package tui

import (
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
)

// askAgainAfter is how long a query may go unanswered before it is repeated.
const askAgainAfter = time.Second

// tickMsg shows that the event loop runs.
type tickMsg struct{}

func tick() tea.Cmd { return tea.Tick(stall.LoopTick, func(time.Time) tea.Msg { return tickMsg{} }) }

// liveness dates the terminal's input, which carries no time of its own. It keeps
// asking the terminal what it is (DA1, ECMA-48 8.3.24). Input arrives in order, so
// whatever follows an answer was typed after that query was sent.
//
// A query for the cursor's position would not do: its answer can look like F3.
type liveness struct {
	loop *stall.Detector

	asked, repeated time.Time // of the open query, or zero
	confirmed       time.Time // when the last answered query was sent, or zero
	answeredAt      time.Time
	answerDue       atomic.Bool // from a terminal that is known to answer
}

// earliest returns the earliest time at which input that was just read may have been typed.
func (l *liveness) earliest() time.Time {
	arrival := l.loop.Arrival()
	if !l.confirmed.IsZero() && l.confirmed.Before(arrival) {
		return l.confirmed
	}
	return arrival
}

// ask returns a query if one is due. A terminal that has never answered is asked
// again only while keys are held.
func (l *liveness) ask(holding bool) tea.Cmd {
	now, answers := time.Now(), !l.confirmed.IsZero()
	switch {
	case now.Sub(l.answeredAt) < stall.LoopTick/2:
		return nil // answers to repeated queries may follow, and must not count for a new one
	case l.asked.IsZero():
		l.asked = now
	case now.Sub(l.repeated) < askAgainAfter, !answers && !holding:
		return nil
	case !answers:
		l.asked = now // the first query went unheard
	}
	l.repeated = now
	l.answerDue.Store(answers)
	return tea.Raw(ansi.RequestPrimaryDeviceAttributes)
}

func (l *liveness) answered() {
	if !l.asked.IsZero() {
		l.confirmed, l.asked = l.asked, time.Time{}
	}
	l.answeredAt = time.Now()
	l.answerDue.Store(false)
}

// awaitAnswer keeps the last answer from landing in the shell. It may run beside the event loop.
func (l *liveness) awaitAnswer() {
	const poll = 10 * time.Millisecond
	for start := time.Now(); l.answerDue.Load() && time.Since(start) < askAgainAfter; {
		time.Sleep(poll)
	}
}
