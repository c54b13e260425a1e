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

// These limit how many messages may wait to be sent.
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
	// confirmedQoS is 1, so that the broker reports a refused message, or 0 if the broker lacks QoS 1.
	confirmedQoS byte
	packetLimit  int64 // the broker's Maximum Packet Size, or 0
	refusals     refusals

	publishers   map[string]*publisher // by panel
	outgoingKeys chan outgoingKey
	outcomes     chan *paho.Publish
	onlineLost   chan struct{} // another client has cleared "online", or set it to "offline"
}

func newSession(c *Client, manager *autopaho.ConnectionManager, ack *paho.Connack) *session {
	s := &session{
		Client: c, manager: manager, confirmedQoS: 1, publishers: map[string]*publisher{},
		outgoingKeys: make(chan outgoingKey, maxOutgoingKeys), outcomes: make(chan *paho.Publish, maxOutcomes),
		onlineLost: make(chan struct{}, 1),
	}
	s.ctx, s.end = context.WithCancel(c.alive)
	if ack.Properties != nil && ack.Properties.MaximumQoS != nil {
		s.confirmedQoS = min(s.confirmedQoS, *ack.Properties.MaximumQoS)
	}
	if ack.Properties != nil && ack.Properties.MaximumPacketSize != nil {
		s.packetLimit = int64(*ack.Properties.MaximumPacketSize)
	}
	for name, p := range c.panels {
		s.publishers[name] = newPublisher(p, c.settings.Interval, func(leaf string, payload []byte) {
			s.publishState(s.of(name, leaf), payload)
		})
	}
	return s
}

// run returns when the connection is lost, or when stopping has ended and "offline" is published.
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
	s.heartbeat(working)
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

// subscribe subscribes to one topic at a time, since a broker drops retained messages that
// it cannot send at once. It subscribes to "online" after the panels' state, so that the
// state is complete when "online" arrives.
func (s *session) subscribe(ctx context.Context) {
	// RetainAsPublished keeps the retain flag on a key that is delivered live, so that it
	// is refused too.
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
			s.refusals.record("a subscription to "+w.Topic, err)
		}
	}
}

// heartbeat publishes "online" after all retained state, and then a ticket each period.
// The broker's acknowledgement of each ticket shows whether the station may publish.
func (s *session) heartbeat(ctx context.Context) {
	due := time.NewTicker(ticketPeriod)
	defer due.Stop()
	for announced, refused := false, false; ; {
		if !announced {
			announced = s.announce(online) == nil
		}
		err := s.publishTicket()
		if refused && err == nil { // the broker also dropped the state, without reporting it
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
		case <-s.onlineLost:
			announced = false
		}
	}
}

func (s *session) announce(state string) error {
	return s.publishChecked(&paho.Publish{
		Topic: s.of(leafOnline), Payload: []byte(state), Retain: true,
		QoS: s.confirmedQoS, Properties: s.self().properties(),
	})
}

func (s *session) publishTicket() error {
	properties := s.self().properties()
	properties.MessageExpiry = new(uint32(ticketLife / time.Second)) // so that the broker does not keep it
	return s.publishChecked(&paho.Publish{
		Topic: s.of(leafTicket), Payload: []byte(s.tickets.issue(time.Now())),
		QoS: s.confirmedQoS, Properties: properties,
	})
}

// publishOutcome asks for an acknowledgement, so that an ACL that refuses outcomes shows as a fault.
func (s *session) publishOutcome(m *paho.Publish) {
	m.QoS = s.confirmedQoS
	_ = s.publishChecked(m)
}

// publishState clears a topic that it cannot update, so that an old state does not look current.
func (s *session) publishState(topic string, payload []byte) {
	if s.publishChecked(&paho.Publish{Topic: topic, Payload: payload, Retain: true}) != nil {
		_ = s.publish(&paho.Publish{Topic: topic, Retain: true})
	}
}

// publishChecked records a refusal as a fault, until the broker accepts a message on that topic.
func (s *session) publishChecked(m *paho.Publish) error {
	err := s.publish(m)
	s.refusals.record("a message on "+m.Topic, err)
	return err
}

// publish returns an error only for a refusal, since health logs connection errors. It
// does not retry, because the next connection publishes everything anew.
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

// receiveOwn handles a message on this station's topics. Besides taking keys, it restores
// state that another client has cleared, and clears the state of panels that no longer
// exist.
func (s *session) receiveOwn(a address, m *paho.Publish) {
	publisher, isState := s.publishers[a.panel], slices.Contains(stateLeaves, a.leaf)
	cleared := len(m.Payload) == 0
	switch {
	case a.leaf == leafOnline && !m.Retain && string(m.Payload) != online: // cleared, or an old connection's will
		signal(s.onlineLost)
	case isState && cleared && publisher != nil:
		publisher.sendAgain()
	case cleared:
	case isState && a.panel != "" && publisher == nil:
		_ = s.publish(&paho.Publish{Topic: m.Topic, Retain: true})
	case a.leaf == leafKeys:
		s.receiveKey(a.panel, m)
	case a.leaf == leafClash && !m.Retain:
		s.notices.warn("another station has this one's name", m.Topic, fmt.Errorf(
			"it is at %s: stop it, or give each its own station in [mqtt]", sanitize(string(m.Payload), maxAddress)))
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
