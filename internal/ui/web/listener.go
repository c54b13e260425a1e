package web

import (
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/faceplate-hmi/faceplate/internal/runtime/openfiles"
	"github.com/faceplate-hmi/faceplate/internal/runtime/stall"
	"github.com/faceplate-hmi/faceplate/internal/ui/netconfig"
)

const (
	minConnections = 12 // a browser opens six, and a WebSocket
	maxConnections = 4096
	// usualOtherFiles is enough descriptors for a command with one panel: its lines, EEPROM and
	// recording.
	usualOtherFiles = 64
)

// connectionLimit returns how many connections to allow, so that the rest of the process still has
// the file descriptors that it needs.
func connectionLimit(o netconfig.HTTP) int {
	limit := openfiles.Limit()
	spare := limit - min(limit, max(o.OtherFiles, usualOtherFiles))
	return int(min(max(spare, minConnections), maxConnections))
}

// limitedListener limits the number of open connections. At the limit it closes the one that has
// been idle longest, so that idle clients cannot lock others out.
type limitedListener struct {
	net.Listener
	limit  int
	stalls *stall.Detector

	mu   sync.Mutex
	open map[*conn]bool
}

func (l *limitedListener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	c := &conn{Conn: accepted, listener: l, lastData: time.Now()}
	if evicted := l.add(c); evicted != nil {
		_ = evicted.Close() // nothing can be done about an error
	}
	return c, nil
}

// add registers c. If that exceeds the limit, it returns the connection to close, which is c itself
// if all others are in use.
func (l *limitedListener) add(c *conn) (evicted *conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.open[c] = true
	if len(l.open) <= l.limit {
		return nil
	}
	evicted, oldest := c, time.Now()
	for other := range l.open {
		if at := other.lastDataTime(); other != c && !other.inUse.Load() && !at.After(oldest) {
			evicted, oldest = other, at
		}
	}
	return evicted
}

// conn is a client's connection. It records how long received data waited before it was read, so
// that a request which arrived while this process was stalled can be refused as too old.
type conn struct {
	net.Conn
	listener *limitedListener
	inUse    atomic.Bool // it is a WebSocket, or an operation is running on it

	mu       sync.Mutex
	lastRead time.Time
	lastData time.Time     // when the data of that read arrived
	waited   time.Duration // the longest that any part of the current request waited to be read
	answered bool          // the next read begins a new request
}

func (c *conn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if n == 0 {
		return n, err
	}
	now := time.Now()
	socket, ok := tcpStateOf(c.Conn)
	if !ok {
		socket.sinceData = now.Sub(c.listener.stalls.Arrival())
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.answered {
		c.answered, c.waited = false, 0
	}
	c.lastRead, c.lastData, c.waited = now, now.Add(-socket.sinceData), max(c.waited, socket.sinceData)
	return n, err
}

// CloseWrite lets net/http deliver an error response before it closes the connection.
func (c *conn) CloseWrite() error { return c.Conn.(*net.TCPConn).CloseWrite() }

func (c *conn) Close() error {
	c.listener.mu.Lock()
	delete(c.listener.open, c)
	c.listener.mu.Unlock()
	return c.Conn.Close()
}

func (c *conn) lastDataTime() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lastData
}

func unwrap(c net.Conn) *conn {
	if secure, ok := c.(*tls.Conn); ok {
		c = secure.NetConn()
	}
	return c.(*conn)
}

// trackIdle is the [http.Server.ConnState] hook. It marks the end of each request.
func trackIdle(accepted net.Conn, state http.ConnState) {
	if state == http.StateIdle {
		c := unwrap(accepted)
		c.mu.Lock()
		defer c.mu.Unlock()
		c.answered = true
	}
}

type connKey struct{}

// withConn is the [http.Server.ConnContext] hook. It stores the connection for [connOf].
func withConn(ctx context.Context, c net.Conn) context.Context {
	return context.WithValue(ctx, connKey{}, unwrap(c))
}

// connOf returns a request's connection, or nil if [Handler] is not running under [Listen].
func connOf(r *http.Request) *conn {
	c, _ := r.Context().Value(connKey{}).(*conn)
	return c
}

// keepOpen protects a request's connection from being closed at the limit, until done is called.
func keepOpen(r *http.Request) (done func()) {
	c := connOf(r)
	if c == nil {
		return func() {}
	}
	c.inUse.Store(true)
	return func() { c.inUse.Store(false) }
}
