package mqtt

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"time"

	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

const (
	maxUnanswered = 1000 // presses that are waiting for their outcome
	// transitTime is how long after we send a key a ticket may arrive that was sent before
	// the key arrived.
	transitTime = 100 * time.Millisecond
	// answerPoll is how often an overdue key checks that its station is still running.
	answerPoll = 100 * time.Millisecond
)

var (
	errUnreachable = fmt.Errorf("%w: the panel's station is out of reach", view.ErrNotSent)
	errKeysBusy    = fmt.Errorf("%w: %w", view.ErrNotSent, errBrokerBusy)
)

// These are the outcomes of a key that has no answer.
var (
	noAnswer   = unconfirmed("the panel's station did not answer")
	notAwaited = unconfirmed("the panel's station has not answered yet")
)

func unconfirmed(cause string) panel.Outcome {
	return panel.Outcome{Delivery: panel.Unconfirmed, Reason: cause + ": look at the machine before you press again"}
}

// outgoingKey is a press on its way to another station.
type outgoingKey struct {
	station, panel string
	message        keyMessage
	terms          keyTerms
	deadline       time.Time   // after this it is not sent
	lose           func(error) // reports that it will never arrive
}

// sentKey is a press that is waiting for its outcome. The watcher's lock guards it.
type sentKey struct {
	remote    *remote
	id        string
	sentAt    time.Time
	ticketEnd time.Time // the ticket expires no later than this, since it took time to arrive
	overdue   *time.Timer

	outcome  panel.Outcome
	finished chan struct{}
}

// MoveKey returns once the key is queued. The function that it returns waits for the station's answer.
func (r *remote) MoveKey(m panel.KeyMove) (panel.AwaitOutcome, error) {
	defer r.lock()()
	if m.Action != panel.Press || !r.mayPress() {
		return nil, view.ErrNotAllowed
	}
	name, err := findKey(r.keypad.Keys, m.Key)
	if err != nil {
		return nil, err
	}
	s, now := r.station, time.Now()
	k := &sentKey{
		remote: r, id: rand.Text(), sentAt: now, ticketEnd: s.ticketAt.Add(ticketLife), finished: make(chan struct{}),
	}
	deadline := k.ticketEnd
	if !m.Deadline.IsZero() && m.Deadline.Before(deadline) {
		deadline = m.Deadline
	}
	switch {
	case r.stale() || s.ticket == "" || now.After(k.ticketEnd):
		return nil, errUnreachable
	case now.After(deadline):
		return nil, panel.ErrLate
	case m.NeedHost && r.lacksHost() && !r.keypad.Menu && !r.snapshot.Off:
		return nil, panel.ErrNoHost
	case len(r.watcher.unanswered) == maxUnanswered:
		return nil, errKeysBusy
	}
	err = r.watcher.sendKey(outgoingKey{
		station: s.name, panel: r.panel, message: keyMessage{name, s.ticket, k.id},
		terms: keyTerms{within: deadline.Sub(s.ticketAt), needHost: m.NeedHost}, deadline: deadline, lose: k.lose,
	})
	if err != nil {
		return nil, err
	}
	r.watcher.unanswered[k.id] = k
	k.overdue = time.AfterFunc(k.ticketEnd.Sub(now), k.giveUp)
	return k.await, nil
}

func (r *remote) lacksHost() bool {
	return slices.ContainsFunc(r.status.Cautions, func(c panel.Caution) bool { return c.Kind == panel.NoHost })
}

func (k *sentKey) await(ctx context.Context) panel.Outcome {
	select {
	case <-k.finished:
	case <-ctx.Done():
	}
	defer k.remote.lock()()
	if k.outcome.Delivery == "" {
		return notAwaited
	}
	return k.outcome
}

// finish sets the outcome, unless there is one already. With count, it adds to the panel's lost keys.
func (k *sentKey) finish(outcome panel.Outcome, count bool) {
	if k.outcome.Delivery != "" {
		return
	}
	r := k.remote
	k.outcome = outcome
	k.overdue.Stop()
	close(k.finished)
	delete(r.watcher.unanswered, k.id)
	if count {
		r.lostKeys++
		r.lostKeyReason = outcome.Reason
		r.notify()
	}
}

func (k *sentKey) lose(cause error) {
	defer k.remote.lock()()
	k.finish(panel.Outcome{Delivery: panel.Lost, Reason: cause.Error()}, true)
}

// giveUp runs when the ticket has expired. A running station gets more time, since it may
// have accepted the key and be waiting for its host.
func (k *sentKey) giveUp() {
	defer k.remote.lock()()
	s := k.remote.station
	mayAnswer := s.live() && !s.sender.olderRelease() && time.Since(k.ticketEnd) < deliveryTimeout
	if mayAnswer && k.outcome.Delivery == "" {
		k.overdue.Reset(answerPoll)
	} else {
		k.finish(noAnswer, true)
	}
}

// receiveOutcome finishes one of our keys. It ignores the answers to other programs' keys.
func (w *watcher) receiveOutcome(a address, payload []byte) error {
	m, err := decodeOutcome(payload)
	if err != nil {
		return err
	}
	if k := w.unanswered[m.ID]; k != nil && k.remote.station.name == a.station && k.remote.panel == a.panel {
		k.finish(m.Outcome, m.Refused)
	}
	return nil
}

// inferOutcomes finishes the keys sent to an older release, which never answers. Its next
// ticket shows that it was running while the key was valid.
func (w *watcher) inferOutcomes(s *station) {
	for _, k := range w.unanswered {
		switch {
		case k.remote.station != s || time.Since(k.sentAt) < transitTime || time.Now().After(k.ticketEnd):
		case k.remote.lacksHost():
			k.finish(unconfirmed("no host is connected to the panel"), true)
		default:
			k.finish(panel.Outcome{Delivery: panel.Sent}, false)
		}
	}
}

// sendKey queues a press for another station. It never waits.
func (c *Client) sendKey(k outgoingKey) error {
	s := c.session.Load()
	if s == nil {
		return errUnreachable
	}
	select {
	case s.outgoingKeys <- k:
		return nil
	default:
		return errKeysBusy
	}
}

func (s *session) publishKey(k outgoingKey) {
	if time.Now().After(k.deadline) {
		k.lose(panel.ErrLate)
		return
	}
	err := s.publish(&paho.Publish{
		Topic: s.at(k.station).of(k.panel, leafKeys), Payload: encode(k.message),
		QoS: s.confirmedQoS, Properties: k.terms.properties(),
	})
	if err != nil {
		k.lose(fmt.Errorf("the broker refused the key: %w", err))
	}
}
