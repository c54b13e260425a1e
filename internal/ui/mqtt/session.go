package mqtt

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/autopaho"
	"github.com/eclipse/paho.golang/paho"
)

// How many messages may wait to be sent.
const (
	maxOutgoingKeys = 64 // presses for other stations
	maxOutcomes     = 1000
)

var errBrokerBusy = errors.New("the broker is not taking messages fast enough")

// session is one connection to the broker.
type session struct {
	*Client
	manager *autopaho.ConnectionManager
	ctx     context.Context // ends with the connection
	end     context.CancelFunc
	// confirmedQoS makes the broker say if it refuses a message, where it can.
	confirmedQoS byte
	packetLimit  int64 // the broker's Maximum Packet Size, or 0
	refusals     refusals

	publishers   map[string]*publisher // by panel
	outgoingKeys chan outgoingKey
	outcomes     chan *paho.Publish
	disowned     chan struct{} // somebody else has cleared "online", or called this station offline
}

func newSession(c *Client, manager *autopaho.ConnectionManager, ack *paho.Connack) *session {
	s := &session{
		Client: c, manager: manager, confirmedQoS: 1, publishers: map[string]*publisher{},
		outgoingKeys: make(chan outgoingKey, maxOutgoingKeys), outcomes: make(chan *paho.Publish, maxOutcomes),
		disowned: make(chan struct{}, 1),
	}
	s.ctx, s.end = context.WithCancel(c.alive)
	if ack.Properties != nil && ack.Properties.MaximumQoS != nil {
		s.confirmedQoS = min(s.confirmedQoS, *ack.Properties.MaximumQoS)
	}
	if ack.Properties != nil && ack.Properties.MaximumPacketSize != nil {
		s.packetLimit = int64(*ack.Properties.MaximumPacketSize)
	}
	for name, p := range c.panels {
		s.publishers[name] = newPublisher(p, c.interval, func(leaf string, payload []byte) {
			s.publishState(s.of(name, leaf), payload)
		})
	}
	return s
}

// run returns when the connection is lost, or has said farewell after stopping.
func (s *session) run(stopping context.Context) {
	working, cancel := context.WithCancel(s.ctx)
	defer cancel()
	defer context.AfterFunc(stopping, cancel)()

	s.subscribe(working)
	var workers sync.WaitGroup
	for _, p := range s.order {
		publisher := s.publishers[p.Name()]
		publisher.start()
		workers.Go(func() { publisher.run(working) })
	}
	workers.Go(func() { drain(working, s.outgoingKeys, s.publishKey) })
	workers.Go(func() { drain(working, s.outcomes, s.publishOutcome) })
	s.keepInTouch(working)
	workers.Wait()
	_ = s.announce(offline)
}

// drain handles what is queued, until ctx ends.
func drain[T any](ctx context.Context, queue <-chan T, handle func(T)) {
	for {
		select {
		case <-ctx.Done():
			return
		case item := <-queue:
			handle(item)
		}
	}
}

// subscribe asks for one topic at a time, since a broker drops retained messages
// that it cannot send at once. "online" comes after the state that it vouches for.
func (s *session) subscribe(ctx context.Context) {
	// RetainAsPublished shows the flag on a key that is delivered live, too.
	wanted := []paho.SubscribeOptions{{Topic: s.of(anyLevel, leafKeys), RetainAsPublished: true}}
	want := func(topic string) { wanted = append(wanted, paho.SubscribeOptions{Topic: topic, NoLocal: true}) }
	want(s.of(leafClash))
	seen := s.topics
	if s.watcher != nil {
		seen = s.at(anyLevel)
	}
	for _, leaf := range stateLeaves {
		want(seen.of(anyLevel, leaf))
	}
	want(seen.of(leafOnline))
	if s.watcher != nil {
		want(seen.of(anyLevel, leafOutcome))
		want(seen.of(leafTicket))
	}
	for _, w := range wanted {
		ack, err := s.manager.Subscribe(ctx, &paho.Subscribe{Subscriptions: []paho.SubscribeOptions{w}})
		if err != nil && (ack != nil || errors.Is(err, paho.ErrInvalidArguments)) {
			s.notices.warn("the broker refused a subscription", w.Topic, err)
			s.refusals.note("a subscription to "+w.Topic, err)
		}
	}
}

// keepInTouch publishes "online", which vouches for the state before it, and the
// tickets. The broker's answer to each ticket shows whether the station may write.
func (s *session) keepInTouch(ctx context.Context) {
	due := time.NewTicker(ticketPeriod)
	defer due.Stop()
	for announced, refused := false, false; ; {
		if !announced {
			announced = s.announce(online) == nil
		}
		err := s.publishTicket()
		if refused && err == nil { // the state was dropped too, with no word
			announced = false
			for _, p := range s.publishers {
				p.sendAgain()
			}
		}
		refused = err != nil
		select {
		case <-ctx.Done():
			return
		case <-due.C:
		case <-s.disowned:
			announced = false
		}
	}
}

func (s *session) announce(state string) error {
	return s.publishVital(&paho.Publish{
		Topic: s.of(leafOnline), Payload: []byte(state), Retain: true,
		QoS: s.confirmedQoS, Properties: s.self().properties(),
	})
}

func (s *session) publishTicket() error {
	properties := s.self().properties()
	properties.MessageExpiry = new(uint32(ticketLife / time.Second)) // not to be kept for a client that is away
	return s.publishVital(&paho.Publish{
		Topic: s.of(leafTicket), Payload: []byte(s.tickets.issue(time.Now())),
		QoS: s.confirmedQoS, Properties: properties,
	})
}

// publishOutcome asks for a confirmation, so that an ACL that refuses outcomes shows in health.
func (s *session) publishOutcome(m *paho.Publish) {
	m.QoS = s.confirmedQoS
	_ = s.publishVital(m)
}

// publishState clears a topic that it cannot update, or the old state would pass for the present one.
func (s *session) publishState(topic string, payload []byte) {
	if s.publishVital(&paho.Publish{Topic: topic, Payload: payload, Retain: true}) != nil {
		_ = s.publish(&paho.Publish{Topic: topic, Retain: true})
	}
}

// publishVital counts a refusal as trouble, until the topic's next message passes.
func (s *session) publishVital(m *paho.Publish) error {
	err := s.publish(m)
	s.refusals.note("a message on "+m.Topic, err)
	return err
}

// publish returns only a refusal, since a failing connection is logged once. It
// does not try again: what a connection loses, the next one sends anew.
func (s *session) publish(m *paho.Publish) error {
	refusal := checkSize(m, s.packetLimit)
	if refusal == nil && s.ctx.Err() == nil {
		refusal = refusalOf(s.manager.Publish(s.ctx, m))
	}
	if refusal != nil {
		s.notices.warn("the broker refused a message", m.Topic, refusal)
	}
	return refusal
}

func (s *session) receiveOwn(a address, m *paho.Publish) {
	publisher, isState := s.publishers[a.panel], slices.Contains(stateLeaves, a.leaf)
	cleared := len(m.Payload) == 0
	switch {
	case a.leaf == leafOnline && !m.Retain && string(m.Payload) != online: // cleared, or an earlier connection's will
		signal(s.disowned)
	case isState && cleared && publisher != nil:
		publisher.sendAgain()
	case cleared:
	case isState && a.panel != "" && publisher == nil:
		_ = s.publish(&paho.Publish{Topic: m.Topic, Retain: true})
	case a.leaf == leafKeys:
		s.receiveKey(a.panel, m)
	case a.leaf == leafClash && !m.Retain:
		s.notices.warn("another station has this one's name", m.Topic, fmt.Errorf(
			"it is at %s: stop it, or give each its own station in [mqtt]", tame(string(m.Payload), maxAddress)))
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
