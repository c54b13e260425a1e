// Package line connects a program to the other end of a serial line: a serial port, a pty,
// a TCP connection or an RFC 2217 port. Emulated panels use it to reach their host, and
// the drivers in package host use it to reach a real panel. It moves bytes, and knows no
// panel's protocol.
//
// The program or device at the other end is the peer. A line stays open while peers
// connect, disconnect or stop reading, and its Write never blocks.
//
// Internally, each kind of line is an endpoint that yields one peer after another. For
// each peer the [Line] makes a connection, which holds the send queue.
package line

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/wire"
)

const readBufferSize = 4 << 10

// Line is an open line. Its methods are safe for concurrent use.
type Line struct {
	spec    Spec
	end     endpoint
	options Options
	close   func() error

	port     atomic.Pointer[wire.Port]
	notReady atomic.Bool

	mu          sync.Mutex
	conn        *connection // the latest connection; nil before the first
	connections int
}

// Open opens the line that spec names; see [Parse].
func Open(spec string, o Options) (*Line, error) {
	parsed, err := Parse(spec)
	if err != nil {
		return nil, err
	}
	o.Port, err = completePort(o.Port)
	if err != nil {
		return nil, fmt.Errorf("line %s: %w", parsed, err)
	}
	if err := parsed.check(o); err != nil {
		return nil, fmt.Errorf("line %s: %w", parsed, err)
	}
	if o.QueueLimit < 0 {
		return nil, fmt.Errorf("line %s: the queue limit %d is negative", parsed, o.QueueLimit)
	}
	if o.AckTimeout < 0 {
		return nil, fmt.Errorf("line %s: the time-out %v is negative", parsed, o.AckTimeout)
	}
	o.QueueLimit = cmp.Or(o.QueueLimit, defaultQueueLimit)

	ctx, cancel := context.WithCancel(context.Background())
	end, first, err := openEndpoint(ctx, parsed, o)
	if err != nil {
		cancel()
		return nil, err
	}
	l := &Line{spec: parsed, end: end, options: o}
	l.port.Store(&o.Port)
	done := make(chan struct{})
	l.close = sync.OnceValue(func() error {
		cancel()
		<-done
		return end.close()
	})
	var conn *connection
	if first != nil {
		conn = l.attach(first) // before Open returns, so that an immediate Write has a peer
	}
	go func() {
		defer close(done)
		l.run(ctx, conn)
	}()
	return l, nil
}

// Configure sets the port, now and whenever it is reopened. If the line cannot do p,
// Configure returns an error and the old settings stay.
func (l *Line) Configure(p wire.Port) (err error) {
	o := l.options
	o.Port, err = completePort(p)
	if err != nil {
		return err
	}
	if err := l.spec.check(o); err != nil {
		return err
	}
	if err := l.end.configure(o.Port); err != nil {
		return err
	}
	l.port.Store(&o.Port)
	return nil
}

// Status returns the line's address and the state of its peer.
func (l *Line) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := Status{Address: l.end.address(), Reconnects: max(l.connections-1, 0)}
	s.Connected = l.conn != nil && l.conn.out.isOpen()
	if s.Connected {
		o, isOpener := l.conn.peer.(opener)
		s.Far, s.Opening = l.conn.peerSettings, isOpener && o.isOpening()
	}
	return s
}

// InputPending reports whether bytes have arrived that [Options.Receive] has not finished
// with. If so, a pause between calls of Receive is our own delay, and not a silence on the
// line.
func (l *Line) InputPending() bool {
	conn := l.latest()
	if conn == nil || conn.readerDone.Load() {
		return false
	}
	tracker, ok := conn.peer.(inputTracker)
	return ok && tracker.inputPending()
}

// Close disconnects the peer, discards the queue and removes a pty's symlink. It waits for
// the reader goroutine, so Receive and Notify must not call it.
func (l *Line) Close() error { return l.close() }

func (l *Line) latest() *connection {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.conn
}

// attach makes p the current peer.
func (l *Line) attach(p peer) *connection {
	conn := newConnection(l, p)
	l.mu.Lock()
	l.conn = conn
	l.connections++
	l.mu.Unlock()
	l.driveRTS(conn)
	return conn
}

// run is the reader goroutine. It serves one peer after another until ctx ends.
func (l *Line) run(ctx context.Context, first *connection) {
	buf := make([]byte, readBufferSize)
	if first != nil {
		l.serve(ctx, first, buf)
	}
	for ctx.Err() == nil {
		p, err := l.end.next(ctx, func(text string) { l.notify(Notice, text) })
		if err != nil {
			return
		}
		l.serve(ctx, l.attach(p), buf)
	}
}

// serve reads from one peer until it disconnects, and reports the events of the connection.
func (l *Line) serve(ctx context.Context, conn *connection, buf []byte) {
	p, out := conn.peer, conn.out
	defer context.AfterFunc(ctx, conn.close)()
	l.notify(Connected, p.String()+" connected")
	err := conn.read(ctx, buf)
	if half, ok := p.(halfCloser); ok && errors.Is(err, io.EOF) {
		out.linger(half.replaced())
		if tcp, ok := p.(*tcpPeer); ok && tcp.wasReset() {
			l.notify(Notice, fmt.Sprintf("the last bytes for %s are lost: it had closed the connection", p))
		}
	}
	conn.close()
	if ctx.Err() != nil {
		return
	}
	text := p.String() + " disconnected"
	switch {
	case conn.timedOut.Load():
		l.notify(Notice, fmt.Sprintf("closed %s: it has acknowledged nothing for %v, "+
			"so the network or the other end is down", p, l.options.AckTimeout))
	case errors.Is(err, errReplaced):
		l.notify(Notice, fmt.Sprintf("closed %s: %v", p, err))
	case !errors.Is(err, io.EOF):
		text += ": " + rootCause(err).Error()
	}
	l.notify(Disconnected, text)
}

func (conn *connection) read(ctx context.Context, buf []byte) error {
	defer conn.readerDone.Store(true)
	for ctx.Err() == nil {
		chunk, err := conn.peer.receive(buf)
		conn.deliver(chunk)
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (l *Line) notify(kind EventKind, text string) {
	if l.options.Notify != nil {
		l.options.Notify(Event{kind, text})
	}
}

// rootCause strips the operation and address, which our messages already give.
func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
