// Package mqtt connects a station, which is one Faceplate process, to an MQTT broker. It
// publishes the station's panels and accepts keys for them. A supervisor, which is a
// station with watch = true, also adds the panels of other stations to the
// [view.Directory] that the web page shows. docs/reference/mqtt.md lists the topics.
//
// State is never queued for the broker. Each connection publishes everything anew, and
// reads a panel only when it can send, so a slow broker just misses intermediate states.
package mqtt

import (
	"cmp"
	"context"
	"crypto/rand"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/eclipse/paho.golang/autopaho"
	"github.com/eclipse/paho.golang/paho"

	"github.com/faceplate-hmi/faceplate/internal/runtime/panel"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// closeTimeout is how long Close waits for the broker to accept the last state.
const closeTimeout = 500 * time.Millisecond

// Client is a station's connection to its broker.
type Client struct {
	topics
	settings *netconfig.MQTTSettings
	username string
	panels   map[string]ownPanel
	order    []ownPanel
	tickets  tickets
	watcher  *watcher // nil unless other stations are shown
	notices  *notices
	health   *health
	claim    claim

	// These distinguish this process from another with the same station name.
	instance string
	started  time.Time
	address  atomic.Pointer[string]

	session  atomic.Pointer[session] // nil while there is no connection
	sessions chan *session           // holds the newest session until it runs
	stop     context.CancelFunc      // ends the session cleanly
	alive    context.Context         // ends when abort is called
	abort    context.CancelFunc      // closes the socket
	done     chan struct{}
}

// ownPanel is a panel of this station.
type ownPanel struct {
	view.Panel
	acceptsKeys bool
}

// Start connects in the background, and reconnects until [Client.Close]. The config should
// have passed [netconfig.MQTT.Check]. With watch = true, the client adds the panels of other
// stations to directory, and removes them again.
func Start(
	config netconfig.MQTT, panels []view.Panel, acceptsKeys func(name string) bool,
	directory *view.Directory, log *slog.Logger,
) *Client {
	stopping, stop := context.WithCancel(context.Background())
	alive, abort := context.WithCancel(context.Background())
	c := &Client{
		username: config.Username, panels: map[string]ownPanel{}, notices: newNotices(log),
		health: &health{log: log}, instance: rand.Text(), started: time.Now(),
		sessions: make(chan *session, 1), stop: stop, alive: alive, abort: abort, done: make(chan struct{}),
	}
	fail := func(err error) *Client {
		log.Error("MQTT is off: " + err.Error())
		c.health.failure = "MQTT is off: " + err.Error()
		close(c.done)
		return c
	}
	var err error
	c.settings, err = config.Settings()
	if err != nil {
		return fail(err)
	}
	c.topics = topics{c.settings.Prefix, c.settings.Station}
	c.health.broker, c.health.station = c.settings.Broker.String(), c.station
	for _, p := range panels {
		if err := panel.CheckName(p.Name()); err != nil {
			return fail(err)
		}
		own := ownPanel{p, acceptsKeys != nil && acceptsKeys(p.Name())}
		c.panels[p.Name()], c.order = own, append(c.order, own)
	}
	if config.Watch {
		c.watcher = newWatcher(directory, panels)
		if config.SendKeys {
			c.watcher.sendKey = c.sendKey
		}
	}
	manager, err := autopaho.NewConnection(alive, c.clientConfig())
	if err != nil {
		return fail(err)
	}
	go c.run(stopping, manager)
	return c
}

// run runs one session at a time, so that an old state is never published after a newer one.
func (c *Client) run(stopping context.Context, manager *autopaho.ConnectionManager) {
	defer close(c.done)
	for stopping.Err() == nil {
		select {
		case s := <-c.sessions:
			s.run(stopping)
		case <-stopping.Done():
		}
	}
	_ = manager.Disconnect(context.Background()) // Close aborts this if it takes too long
	c.disconnected()
}

func (c *Client) connected(manager *autopaho.ConnectionManager, ack *paho.Connack) {
	s := newSession(c, manager, ack)
	c.session.Store(s)
	c.health.up()
	select {
	case <-c.sessions: // discard a session that ended before it ran
	default:
	}
	c.sessions <- s
}

// disconnected ends the session, and invalidates everything that depends on the connection.
func (c *Client) disconnected() {
	if s := c.session.Swap(nil); s != nil {
		s.end()
	}
	c.tickets.revoke()
	if c.watcher != nil {
		c.watcher.markAllStale()
	}
}

// Connected reports whether there is a connection to the broker.
func (c *Client) Connected() bool { return c.session.Load() != nil }

// Fault returns why MQTT is not working, or "". There can be a fault even with a
// connection, if the broker refuses what the station sends.
func (c *Client) Fault() string {
	if s := c.session.Load(); s != nil {
		return cmp.Or(s.refusals.first(), c.health.fault())
	}
	return c.health.fault()
}

// self describes this process. It must not be called before the first dial, which sets the address.
func (c *Client) self() sender {
	return sender{instance: c.instance, address: *c.address.Load(), uptime: time.Since(c.started)}
}

// Close publishes the last state and "offline". If the broker does not answer, Close drops
// the connection, which makes the broker publish the will instead.
func (c *Client) Close() error {
	c.health.close()
	c.stop()
	timeout := time.AfterFunc(closeTimeout, c.abort)
	defer timeout.Stop()
	<-c.done
	c.abort()
	c.notices.flush()
	return nil
}

func (c *Client) receive(received paho.PublishReceived) (bool, error) {
	m, s := received.Packet, c.session.Load()
	a, err := c.parse(m.Topic)
	switch {
	case s == nil:
	case err == nil && a.station == c.station:
		s.receiveOwn(a, m)
	case err == nil && c.watcher != nil:
		err = c.watcher.receive(a, m)
	}
	if err != nil && len(m.Payload) > 0 {
		c.notices.warn("ignored a message", m.Topic, err)
	}
	return true, nil
}
