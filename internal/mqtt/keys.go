package mqtt

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/device"
	"github.com/faceplate-hmi/faceplate/internal/suggest"
)

// A key must quote a ticket that the station has just published. The station
// then knows, by its own clock alone, that the key is younger than the ticket.
const (
	ticketPeriod = time.Second
	ticketLife   = 3 * time.Second
	// heartbeat is the period where no panel takes keys, and a ticket is only a sign of life.
	heartbeat = 4 * time.Second

	maxKeysPerTicket = 1000
	maxKeyMessage    = 512
)

var (
	errKeysOff   = errors.New("the panel does not have mqtt_keys = true")
	errRetained  = errors.New("it has the retain flag")
	errMalformed = errors.New(`it is not {"key": "NAME", "ticket": "TICKET"}, with an optional "id"`)
	errStale     = fmt.Errorf("it is stale: its ticket is not one of the last %v", ticketLife)
	errDuplicate = errors.New(`it is a duplicate: a second press needs a new ticket or another "id"`)
	errTooMany   = fmt.Errorf("its ticket has been used for %d keys", maxKeysPerTicket)
)

func (c *Client) press(name string, m *paho.Publish) error {
	p, found := c.panels[name]
	switch {
	case !found:
		return errors.New("the station has no such panel")
	case !p.acceptsKeys:
		return errKeysOff
	case m.Retain:
		return errRetained
	}
	request, err := decodeKey(m.Payload)
	if err != nil {
		return err
	}
	if request.Key, err = findKey(p.Keypad().Keys, request.Key); err != nil {
		return err
	}
	if err := c.tickets.redeem(name, request, time.Now()); err != nil {
		return err
	}
	return p.Press(request.Key)
}

// decodeKey refuses further fields, so that "action": "down" is not taken for a press.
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

// findKey returns the one name of a key that can be pressed.
func findKey(keys []device.Key, name string) (string, error) {
	var names []string
	for _, k := range keys {
		switch named := strings.EqualFold(name, k.Name) || k.Alias != "" && strings.EqualFold(name, k.Alias); {
		case named && k.Role == device.Switch:
			return "", fmt.Errorf("%s is a switch, and only keys can be pressed", k.Name)
		case named:
			return k.Name, nil
		}
		names = append(names, k.Name)
	}
	return "", suggest.Unknown("key", name, names)
}

// tickets are those that are still good.
type tickets struct {
	mu   sync.Mutex
	good []ticket
}

type ticket struct {
	text   string
	issued time.Time
	used   map[usage]bool
}

type usage struct{ panel, key, id string }

// expired also asks the wall clock, because the monotonic one stands still
// while a machine is suspended.
func (t ticket) expired(now time.Time) bool {
	return max(now.Sub(t.issued), now.Round(0).Sub(t.issued.Round(0))) > ticketLife
}

func (t *tickets) issue(now time.Time) string {
	t.mu.Lock()
	defer t.mu.Unlock()
	fresh := ticket{rand.Text(), now, map[usage]bool{}}
	t.good = append(slices.DeleteFunc(t.good, func(old ticket) bool { return old.expired(now) }), fresh)
	return fresh.text
}

func (t *tickets) redeem(panel string, m keyMessage, now time.Time) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	i := slices.IndexFunc(t.good, func(good ticket) bool { return good.text == m.Ticket })
	use := usage{panel, m.Key, m.ID}
	switch {
	case i < 0 || t.good[i].expired(now):
		return errStale
	case t.good[i].used[use]:
		return errDuplicate
	case len(t.good[i].used) == maxKeysPerTicket:
		return errTooMany
	}
	t.good[i].used[use] = true
	return nil
}

func (t *tickets) revoke() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.good = nil
}
