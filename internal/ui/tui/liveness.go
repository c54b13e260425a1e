package tui

import (
	"sync/atomic"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
)

// queryRetry is how long a query may go unanswered before it is repeated.
const queryRetry = time.Second

// tickMsg arrives at a fixed interval, so a late one shows that the event loop has stalled.
type tickMsg struct{}

func tick() tea.Cmd { return tea.Tick(stall.LoopTick, func(time.Time) tea.Msg { return tickMsg{} }) }

// liveness estimates when the terminal's input was typed, so that a key which hung in an SSH
// connection is refused. Input has no timestamp, so the view keeps querying the terminal's device
// attributes (DA1, ECMA-48 8.3.24). Input arrives in order, so whatever follows an answer was typed
// after that query was sent.
//
// A query for the cursor's position would not work, because its answer can look like the key F3.
type liveness struct {
	loop *stall.Detector

	asked, repeated time.Time // when the unanswered query was first and last sent
	confirmed       time.Time // when the last answered query was sent, or zero
	answeredAt      time.Time
	answerDue       atomic.Bool // a terminal that has answered before has a query pending
}

// earliest returns the earliest time at which input that was just read may have been typed.
func (l *liveness) earliest() time.Time {
	arrival := l.loop.Arrival()
	if !l.confirmed.IsZero() && l.confirmed.Before(arrival) {
		return l.confirmed
	}
	return arrival
}

// query returns a command that sends a query, or nil if none is due. A terminal that has never
// answered is queried again only while keys are held.
func (l *liveness) query(holding bool) tea.Cmd {
	now, answers := time.Now(), !l.confirmed.IsZero()
	switch {
	case now.Sub(l.answeredAt) < stall.LoopTick/2:
		// Answers to repeated queries may still arrive, and must not be taken for a new query's.
		return nil
	case l.asked.IsZero():
		l.asked = now
	case now.Sub(l.repeated) < queryRetry, !answers && !holding:
		return nil
	case !answers:
		l.asked = now // the terminal ignored the earlier query, so start again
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

// awaitAnswer waits for the answer to a pending query, which would otherwise appear in the shell
// after exit. It is safe to call while the event loop runs.
func (l *liveness) awaitAnswer() {
	const poll = 10 * time.Millisecond
	for start := time.Now(); l.answerDue.Load() && time.Since(start) < queryRetry; {
		time.Sleep(poll)
	}
}
