package mqtt

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/autopaho"
	"github.com/eclipse/paho.golang/packets"
)

const (
	// steady is how long a connection must last not to count as short.
	steady = 30 * time.Second
	// flapping is how many short connections in a row are told one by one.
	flapping = 3

	noticePeriod     = time.Minute
	noticesPerPeriod = 10
)

// health logs how the connection fares, each failure once.
type health struct {
	log             *slog.Logger
	broker, station string

	mu     sync.Mutex
	told   map[string]bool // the kinds of failure since the last connection
	short  int             // connections in a row that did not last
	settle *time.Timer
	closed bool
}

func (h *health) up() {
	h.mu.Lock()
	defer h.mu.Unlock()
	tell := func() { h.log.Info("connected to the MQTT broker", "broker", h.broker, "station", h.station) }
	quiet := h.short >= flapping
	if h.closed {
		return
	} else if !quiet {
		h.told = nil
		tell()
	}
	h.short++
	h.settle = time.AfterFunc(steady, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		if h.short = 0; quiet {
			h.told = nil
			tell()
		}
	})
}

func (h *health) down() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.closed {
		return
	}
	h.settle.Stop()
	switch {
	case h.short < flapping:
		h.log.Warn("lost the MQTT broker; trying again", "broker", h.broker)
	case h.short == flapping:
		h.log.Warn("the MQTT broker keeps dropping the connection: has another station the same name?", "broker", h.broker, "station", h.station)
	}
}

func (h *health) failed(err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	kind := "handshake"
	if refusal, ok := errors.AsType[*autopaho.ConnackError](err); ok {
		kind = fmt.Sprintf("it refused with code 0x%02X", refusal.ReasonCode)
		err = fmt.Errorf("%s: %.100s", kind, (&packets.Connack{ReasonCode: refusal.ReasonCode}).Reason())
	} else {
		if failure, ok := errors.AsType[*net.OpError](err); ok && failure.Op == "dial" {
			kind = failure.Op
		}
		if cause := errors.Unwrap(err); cause != nil {
			err = cause // without the URL a second time
		}
	}
	if h.closed || h.told[kind] {
		return
	}
	if h.told == nil {
		h.told = map[string]bool{}
	}
	h.told[kind] = true
	h.log.Warn("cannot connect to the MQTT broker; trying again", "broker", h.broker, "cause", err.Error())
}

func (h *health) shortConnections() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.short
}

func (h *health) close() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.closed = true; h.settle != nil {
		h.settle.Stop()
	}
}

// notices logs what others can cause at any rate: in each period a few of each
// kind, none twice, and then how many more there were.
type notices struct {
	log *slog.Logger

	mu     sync.Mutex
	kinds  map[string]*tally
	period *time.Timer // runs only while there are kinds
}

type tally struct {
	told   map[string]bool
	untold int
}

func newNotices(log *slog.Logger) *notices { return &notices{log: log, kinds: map[string]*tally{}} }

func (n *notices) warn(what, topic string, cause error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if len(n.kinds) == 0 {
		n.period = time.AfterFunc(noticePeriod, n.summarise)
	}
	if n.kinds[what] == nil {
		n.kinds[what] = &tally{told: map[string]bool{}}
	}
	topic, reason := fmt.Sprintf("%.400s", topic), fmt.Sprintf("%.400s", cause)
	if t := n.kinds[what]; t.told[topic+reason] || len(t.told) == noticesPerPeriod {
		t.untold++
	} else {
		t.told[topic+reason] = true
		n.log.Warn("MQTT: "+what, "topic", topic, "cause", reason)
	}
}

// summarise ends the period.
func (n *notices) summarise() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for what, t := range n.kinds {
		n.period.Stop()
		if t.untold > 0 {
			n.log.Warn("MQTT: "+what, "more", t.untold)
		}
	}
	clear(n.kinds)
}
