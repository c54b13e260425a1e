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
)

const (
	fewestConnections = 12 // a browser opens six, and a WebSocket
	mostConnections   = 4096
	// usualOtherFiles is ample for a command with one panel: its lines, EEPROM and recording.
	usualOtherFiles = 64
)

// connectionLimit leaves the rest of the process the descriptors that it needs.
func connectionLimit(o Options) int {
	limit := openfiles.Limit()
	spare := limit - min(limit, max(o.OtherFiles, usualOtherFiles))
	return int(min(max(spare, fewestConnections), mostConnections))
}

// limitedListener keeps the connections within a limit. At the limit it closes
// the one that has been quiet longest, so that idle clients lock nobody out.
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
	if surplus := l.add(c); surplus != nil {
		_ = surplus.Close() // it is given up either way
	}
	return c, nil
}

// add returns the connection that has to go, if any. That is c if all others are in use.
func (l *limitedListener) add(c *conn) (surplus *conn) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.open[c] = true
	if len(l.open) <= l.limit {
		return nil
	}
	surplus, oldest := c, time.Now()
	for other := range l.open {
		if at := other.dataArrivedAt(); other != c && !other.inUse.Load() && !at.After(oldest) {
			surplus, oldest = other, at
		}
	}
	return surplus
}

// conn is a client's connection, which knows how long its data has waited for us.
type conn struct {
	net.Conn
	listener *limitedListener
	inUse    atomic.Bool // it is a WebSocket, or an operator waits for its answer

	mu       sync.Mutex
	lastRead time.Time
	lastData time.Time     // when the data of that read arrived
	waited   time.Duration // the longest that a part of the present request lay unread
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

// CloseWrite lets net/http get an error's answer out before it closes.
func (c *conn) CloseWrite() error { return c.Conn.(*net.TCPConn).CloseWrite() }

func (c *conn) Close() error {
	c.listener.mu.Lock()
	delete(c.listener.open, c)
	c.listener.mu.Unlock()
	return c.Conn.Close()
}

func (c *conn) dataArrivedAt() time.Time {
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

// noteState is the server's ConnState.
func noteState(accepted net.Conn, state http.ConnState) {
	if state == http.StateIdle {
		c := unwrap(accepted)
		c.mu.Lock()
		defer c.mu.Unlock()
		c.answered = true
	}
}

type connKey struct{}

// withConn is the server's ConnContext.
func withConn(ctx context.Context, c net.Conn) context.Context {
	return context.WithValue(ctx, connKey{}, unwrap(c))
}

// connOf returns nil for a request that another server has given to [Handler].
func connOf(r *http.Request) *conn {
	c, _ := r.Context().Value(connKey{}).(*conn)
	return c
}

// keepOpen spares a request's connection at the limit, until done is called.
func keepOpen(r *http.Request) (done func()) {
	c := connOf(r)
	if c == nil {
		return func() {}
	}
	c.inUse.Store(true)
	return func() { c.inUse.Store(false) }
}
