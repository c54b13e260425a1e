package mqtt

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/text/names"
)

const (
	maxKeyMessage = 512
	// deliveryTimeout is how long a station waits for the outcome of a key that its panel accepted.
	deliveryTimeout = 5 * time.Second
)

var (
	errKeysOff   = errors.New("the panel does not have mqtt_keys = true")
	errRetained  = errors.New("it has the retain flag")
	errMalformed = errors.New(`it is not {"key": "NAME", "ticket": "TICKET"}, with an optional "id"`)
	errStale     = fmt.Errorf("it is stale: its ticket is not one of the last %v", ticketLife)
	errDuplicate = errors.New(`it is a duplicate: a second press needs a new ticket or another "id"`)
	errTooMany   = fmt.Errorf("its ticket has been used for %d keys", maxKeysPerTicket)
)

// receiveKey presses a key of this station, and answers with its outcome.
func (s *session) receiveKey(name string, m *paho.Publish) {
	request, err := decodeKey(m.Payload)
	answer := func(outcome panel.Outcome, refused bool) {
		topic, payload := s.of(name, leafOutcome), encode(outcomeMessage{request.Ticket, request.ID, outcome, refused})
		select {
		case s.outcomes <- &paho.Publish{Topic: topic, Payload: payload}:
		default:
			s.notices.warn("dropped the outcome of a key", topic, errBrokerBusy)
		}
	}
	var awaitOutcome panel.AwaitOutcome
	if err == nil {
		awaitOutcome, err = s.press(name, request, m)
	}
	if err != nil {
		s.notices.warn("refused a key", m.Topic, err)
		// A duplicate with an ID is a copy of an earlier message, which gets its own answer.
		if request.ID == "" || !errors.Is(err, errDuplicate) {
			answer(panel.Outcome{Delivery: panel.Lost, Reason: "the station refused the key: " + err.Error()}, true)
		}
		return
	}
	go func() { // maxKeysPerTicket limits the number of these goroutines
		ctx, cancel := context.WithTimeout(s.ctx, deliveryTimeout)
		defer cancel()
		answer(awaitOutcome(ctx), false)
	}()
}

// press checks a key message and its ticket, and presses the key.
func (c *Client) press(name string, request keyMessage, m *paho.Publish) (_ panel.AwaitOutcome, err error) {
	p, found := c.panels[name]
	switch {
	case !found:
		return nil, errors.New("the station has no such panel")
	case !p.acceptsKeys:
		return nil, errKeysOff
	case m.Retain:
		return nil, errRetained
	}
	request.Key, err = findKey(p.Keypad().Keys, request.Key)
	if err != nil {
		return nil, err
	}
	terms, err := termsOf(m)
	if err != nil {
		return nil, err
	}
	issued, err := c.tickets.redeem(name, request, time.Now())
	if err != nil {
		return nil, err
	}
	return p.MoveKey(panel.KeyMove{
		Key: request.Key, Action: panel.Press, Deadline: issued.Add(terms.within), NeedHost: terms.needHost,
	})
}

// decodeKey refuses unknown fields, so that "action": "down" is not mistaken for a press.
func decodeKey(payload []byte) (m keyMessage, err error) {
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(payload, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	if len(payload) > maxKeyMessage || decoder.Decode(&m) != nil || m.Key == "" || m.Ticket == "" {
		return m, errMalformed
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return m, errMalformed
	}
	return m, nil
}

// findKey returns the canonical name of a key. It refuses a switch, which cannot be pressed.
func findKey(keys []device.Key, word string) (string, error) {
	key, err := names.Key("", word, keys)
	if err == nil && key.Role == device.Switch {
		err = fmt.Errorf("%s is a switch, and only keys can be pressed", key.Name)
	}
	return key.Name, err
}
