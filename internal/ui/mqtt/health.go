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
	// stableAfter is how long a connection must last not to count as short.
	stableAfter = 30 * time.Second
	// maxLoggedDrops is how many short connections in a row are logged one by one.
	maxLoggedDrops = 3

	keepsDropping = "the MQTT broker keeps dropping the connection: its own log should say why"
)

// health logs the state of the connection. It logs each kind of failure only once.
type health struct {
	log             *slog.Logger
	broker, station string

	mu          sync.Mutex
	logged      map[string]bool // the kinds of failure logged since the last connection
	short       int             // how many connections in a row were short
	failure     string          // why the last attempt to connect failed
	stableTimer *time.Timer     // fires once the connection is stable
	closed      bool
}

// up logs a new connection. After many short ones, it waits until the connection is stable.
func (h *health) up() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failure = ""
	logConnected := func() { h.log.Info("connected to the MQTT broker", "broker", h.broker, "station", h.station) }
	quiet := h.short >= maxLoggedDrops
	if h.closed {
		return
	} else if !quiet {
		h.logged = nil
		logConnected()
	}
	h.short++
	h.stableTimer = time.AfterFunc(stableAfter, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.short = 0
		if quiet {
			h.logged = nil
			logConnected()
		}
	})
}

func (h *health) down() {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.closed {
		return
	}
	h.stableTimer.Stop()
	switch {
	case h.short < maxLoggedDrops:
		h.log.Warn("lost the MQTT broker; trying again", "broker", h.broker)
	case h.short == maxLoggedDrops:
		h.log.Warn(keepsDropping, "broker", h.broker, "station", h.station)
	}
}

func (h *health) failed(err error) {
	kind, cause := explain(err)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.failure = cause
	h.logOnce(kind, "cannot connect to the MQTT broker; trying again", cause)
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
		err = inner // the outer error only repeats the URL
	}
	return kind, err.Error()
}

// serverDisconnected logs the reason that the broker gave for ending a connection.
func (h *health) serverDisconnected(d *paho.Disconnect) {
	cause := fmt.Sprintf("code 0x%02X: %.100s", d.ReasonCode, (&packets.Disconnect{ReasonCode: d.ReasonCode}).Reason())
	h.mu.Lock()
	defer h.mu.Unlock()
	h.logOnce(cause, "the MQTT broker ended the connection", cause)
}

func (h *health) logOnce(kind, message, cause string) {
	if h.closed || h.logged[kind] {
		return
	}
	if h.logged == nil {
		h.logged = map[string]bool{}
	}
	h.logged[kind] = true
	h.log.Warn(message, "broker", h.broker, "cause", cause)
}

// fault returns why there is no connection, or why every connection is dropped, or "".
func (h *health) fault() string {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.failure == "" && h.short > maxLoggedDrops {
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
	h.closed = true
	if h.stableTimer != nil {
		h.stableTimer.Stop()
	}
}
