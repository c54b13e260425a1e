package mqtt

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/autopaho"
	"github.com/eclipse/paho.golang/paho"
)

// maxOutgoingKeys is how many presses for other stations may wait to be sent.
const maxOutgoingKeys = 64

// session is one connection to the broker.
type session struct {
	*Client
	manager *autopaho.ConnectionManager
	ctx     context.Context // ends with the connection
	end     context.CancelFunc
	// confirmedQoS makes the broker say if it refuses a message, where it can.
	confirmedQoS byte
	outgoingKeys chan *paho.Publish
	disowned     chan struct{} // somebody else has called this station offline
}

func newSession(c *Client, manager *autopaho.ConnectionManager, ack *paho.Connack) *session {
	s := &session{
		Client: c, manager: manager, confirmedQoS: 1,
		outgoingKeys: make(chan *paho.Publish, maxOutgoingKeys), disowned: make(chan struct{}, 1),
	}
	s.ctx, s.end = context.WithCancel(c.alive)
	if ack.Properties != nil && ack.Properties.MaximumQoS != nil {
		s.confirmedQoS = min(s.confirmedQoS, *ack.Properties.MaximumQoS)
	}
	return s
}

// run returns when the connection is lost, or has said farewell after stopping.
func (s *session) run(stopping context.Context) {
	working, cancel := context.WithCancel(s.ctx)
	defer cancel()
	defer context.AfterFunc(stopping, cancel)()

	s.subscribe(working)
	var publishers sync.WaitGroup
	for _, p := range s.order {
		publisher := newPublisher(p, s.interval, func(leaf string, payload []byte) {
			s.publish(&paho.Publish{Topic: s.of(p.Name(), leaf), Payload: payload, Retain: true})
		})
		publishers.Go(func() { publisher.run(working) })
	}
	// Only now is all that the broker keeps of this station true.
	s.announce(online)
	s.keepInTouch(working)
	publishers.Wait()
	s.announce(offline)
}

// subscribe asks for one topic at a time, since a broker drops retained messages
// that it cannot send at once. "online" comes after the state that it vouches for.
func (s *session) subscribe(ctx context.Context) {
	// RetainAsPublished shows the flag on a key that is delivered live, too.
	wanted := []paho.SubscribeOptions{{Topic: s.of(anyLevel, leafKeys), RetainAsPublished: true}}
	seen := s.topics
	if s.watcher != nil {
		seen = s.at(anyLevel)
	}
	for _, leaf := range stateLeaves {
		wanted = append(wanted, paho.SubscribeOptions{Topic: seen.of(anyLevel, leaf), NoLocal: true})
	}
	wanted = append(wanted, paho.SubscribeOptions{Topic: seen.of(leafOnline), NoLocal: true})
	if s.watcher != nil {
		wanted = append(wanted, paho.SubscribeOptions{Topic: seen.of(leafTicket), NoLocal: true})
	}
	for _, w := range wanted {
		ack, err := s.manager.Subscribe(ctx, &paho.Subscribe{Subscriptions: []paho.SubscribeOptions{w}})
		if isRefusal(err, ack != nil) {
			s.notices.warn("the broker refused a subscription", w.Topic, err)
		}
	}
}

func (s *session) keepInTouch(ctx context.Context) {
	period := heartbeat
	if slices.ContainsFunc(s.order, func(p ownPanel) bool { return p.acceptsKeys }) {
		period = ticketPeriod
	}
	due := time.NewTimer(0)
	defer due.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-due.C:
			s.publish(&paho.Publish{Topic: s.of(leafTicket), Payload: []byte(s.tickets.issue(time.Now()))})
			due.Reset(period)
		case key := <-s.outgoingKeys:
			s.publish(key)
		case <-s.disowned:
			s.announce(online)
		}
	}
}

func (s *session) announce(state string) {
	s.publish(&paho.Publish{Topic: s.of(leafOnline), Payload: []byte(state), Retain: true, QoS: s.confirmedQoS})
}

// publish does not try again: what a connection loses, the next one sends anew.
func (s *session) publish(m *paho.Publish) {
	if s.ctx.Err() != nil {
		return
	}
	if ack, err := s.manager.Publish(s.ctx, m); isRefusal(err, ack != nil) {
		s.notices.warn("the broker refused a message", m.Topic, err)
	}
}

// isRefusal leaves out the errors of a failing connection, which is logged once.
func isRefusal(err error, answered bool) bool {
	return err != nil && (answered || errors.Is(err, paho.ErrInvalidArguments))
}

func (s *session) receiveOwn(a address, m *paho.Publish) {
	_, configured := s.panels[a.panel]
	switch {
	case len(m.Payload) == 0: // a topic was cleared
	case a.leaf == leafKeys:
		if err := s.press(a.panel, m); err != nil {
			s.notices.warn("refused a key", m.Topic, err)
		}
	case a.leaf == leafOnline && !m.Retain && string(m.Payload) != online: // the late will of an earlier connection
		signal(s.disowned)
	case a.panel != "" && !configured && slices.Contains(stateLeaves, a.leaf):
		s.publish(&paho.Publish{Topic: m.Topic, Retain: true})
	}
}

// sendKey presses a key of another station. It never waits.
func (c *Client) sendKey(station, panel string, m keyMessage) error {
	s := c.session.Load()
	if s == nil {
		return errOutOfReach
	}
	select {
	case s.outgoingKeys <- &paho.Publish{Topic: c.at(station).of(panel, leafKeys), Payload: encode(m)}:
		return nil
	default:
		return errors.New("the key was not sent: the broker is not taking any")
	}
}

func signal(changed chan<- struct{}) {
	select {
	case changed <- struct{}{}:
	default:
	}
}

func encode[T any](message T) []byte {
	payload, _ := json.Marshal(message) // all messages are plain data
	return payload
}
