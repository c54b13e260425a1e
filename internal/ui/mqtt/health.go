package mqtt

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/eclipse/paho.golang/autopaho"
	"github.com/eclipse/paho.golang/packets"
	"github.com/eclipse/paho.golang/paho"
)

const (
	// steady is how long a connection must last not to count as short.
	steady = 30 * time.Second
	// flapping is how many short connections in a row are told one by one.
	flapping = 3

	keepsDropping = "the MQTT broker keeps dropping the connection: its own log should say why"
)

// health logs how the connection fares, each failure once.
type health struct {
	log             *slog.Logger
	broker, station string

	mu      sync.Mutex
	told    map[string]bool // the kinds of failure since the last connection
	short   int             // connections in a row that did not last
	failure string          // of the last attempt to connect
	settle  *time.Timer
	closed  bool
}

func (h *health) up() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failure = ""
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
		h.log.Warn(keepsDropping, "broker", h.broker, "station", h.station)
	}
}

func (h *health) failed(err error) {
	kind, cause := explain(err)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failure = cause
	h.tellOnce(kind, "cannot connect to the MQTT broker; trying again", cause)
}

// explain returns the kind of a failure to connect, and its cause in plain words.
func explain(err error) (kind, cause string) {
	if refusal, ok := errors.AsType[*autopaho.ConnackError](err); ok {
		kind = fmt.Sprintf("the broker refused with code 0x%02X", refusal.ReasonCode)
		return kind, fmt.Sprintf("%s: %.100s", kind, (&packets.Connack{ReasonCode: refusal.ReasonCode}).Reason())
	}
	if clash, ok := errors.AsType[clashError](err); ok {
		return clash.message, clash.message
	}
	if errors.Is(err, errOlderProtocol) {
		return "protocol", errOlderProtocol.Error()
	}
	if errors.Is(err, io.EOF) {
		return "closed", "the broker closed the connection without an answer: " +
			"it may speak only MQTT 3.1.1 where MQTT 5 is needed, or expect TLS (mqtts://)"
	}
	kind = "handshake"
	if failure, ok := errors.AsType[*net.OpError](err); ok && failure.Op == "dial" {
		kind = failure.Op
	}
	if inner := errors.Unwrap(err); inner != nil {
		err = inner // without the URL a second time
	}
	return kind, err.Error()
}

// dismissed logs the reason with which the broker has ended a connection.
func (h *health) dismissed(d *paho.Disconnect) {
	cause := fmt.Sprintf("code 0x%02X: %.100s", d.ReasonCode, (&packets.Disconnect{ReasonCode: d.ReasonCode}).Reason())
	h.mu.Lock()
	defer h.mu.Unlock()
	h.tellOnce(cause, "the MQTT broker ended the connection", cause)
}

func (h *health) tellOnce(kind, message, cause string) {
	if h.closed || h.told[kind] {
		return
	}
	if h.told == nil {
		h.told = map[string]bool{}
	}
	h.told[kind] = true
	h.log.Warn(message, "broker", h.broker, "cause", cause)
}

// trouble returns why there is no connection, or why none lasts, or "".
func (h *health) trouble() string {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.failure == "" && h.short > flapping {
		return keepsDropping
	}
	return h.failure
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
