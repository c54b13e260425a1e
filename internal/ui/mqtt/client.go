// Package mqtt joins a station, which is one Faceplate, to a broker. It publishes
// the station's panels, takes keys for them, and shows those of other stations.
//
// Nothing queues for the broker. Each connection starts from nothing, and reads
// a panel when it can send, so a slow broker only misses the states in between.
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
	"github.com/faceplate-hmi/faceplate/internal/ui/view"
)

// farewell is how long a stop waits for the broker to take the last state.
const farewell = 500 * time.Millisecond

// Client is a station's connection to its broker.
type Client struct {
	*settings
	username string
	panels   map[string]ownPanel
	order    []ownPanel
	tickets  tickets
	watcher  *watcher // nil unless other stations are shown
	notices  *notices
	health   *health
	claim    claim

	// What tells this process from another with the same station name.
	instance string
	started  time.Time
	address  atomic.Pointer[string]

	session  atomic.Pointer[session] // nil while there is no connection
	sessions chan *session           // the newest that has yet to run
	stop     context.CancelFunc      // ends the session in good order
	alive    context.Context         // until hangUp
	hangUp   context.CancelFunc      // closes the socket
	done     chan struct{}
}

// ownPanel is a panel of this station.
type ownPanel struct {
	view.Panel
	acceptsKeys bool
}

// Start connects in the background, again and again until [Client.Close]. The
// config should have passed [Config.Check]. With watch, the panels of other
// stations come and go in directory.
func Start(config Config, panels []view.Panel, acceptsKeys func(name string) bool, directory *view.Directory, log *slog.Logger) *Client {
	stopping, stop := context.WithCancel(context.Background())
	alive, hangUp := context.WithCancel(context.Background())
	c := &Client{
		username: config.Username, panels: map[string]ownPanel{}, notices: newNotices(log),
		health: &health{log: log}, instance: rand.Text(), started: time.Now(),
		sessions: make(chan *session, 1), stop: stop, alive: alive, hangUp: hangUp, done: make(chan struct{}),
	}
	fail := func(err error) *Client {
		log.Error("MQTT is off: " + err.Error())
		c.health.failure = "MQTT is off: " + err.Error()
		close(c.done)
		return c
	}
	var err error
	if c.settings, err = settingsOf(config); err != nil {
		return fail(err)
	}
	c.health.broker, c.health.station = c.broker.String(), c.station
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

// run takes one session after the other, so that an old state cannot overtake a new one.
func (c *Client) run(stopping context.Context, manager *autopaho.ConnectionManager) {
	defer close(c.done)
	for stopping.Err() == nil {
		select {
		case s := <-c.sessions:
			s.run(stopping)
		case <-stopping.Done():
		}
	}
	_ = manager.Disconnect(context.Background()) // Close hangs up if this takes long
	c.lose()
}

func (c *Client) connected(manager *autopaho.ConnectionManager, ack *paho.Connack) {
	s := newSession(c, manager, ack)
	c.session.Store(s)
	c.health.up()
	select {
	case <-c.sessions: // it ended before it ran
	default:
	}
	c.sessions <- s
}

func (c *Client) lose() {
	if s := c.session.Swap(nil); s != nil {
		s.end()
	}
	c.tickets.revoke()
	if c.watcher != nil {
		c.watcher.loseAll()
	}
}

// Connected reports whether the broker is there.
func (c *Client) Connected() bool { return c.session.Load() != nil }

// Trouble returns what keeps the station from its job, or "". A broker that is
// connected can be the cause too, when it refuses what the station sends.
func (c *Client) Trouble() string {
	if s := c.session.Load(); s != nil {
		return cmp.Or(s.refusals.first(), c.health.trouble())
	}
	return c.health.trouble()
}

// self needs a connection to have been dialled.
func (c *Client) self() sender {
	return sender{instance: c.instance, address: *c.address.Load(), uptime: time.Since(c.started)}
}

// Close publishes the last state and "offline". It leaves a broker that does
// not answer to publish the will.
func (c *Client) Close() error {
	c.health.close()
	c.stop()
	impatience := time.AfterFunc(farewell, c.hangUp)
	defer impatience.Stop()
	<-c.done
	c.hangUp()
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
