// Package line connects a program to the other end of a serial line: a serial
// port, a pty, a TCP connection or an RFC 2217 port. A line outlives its peers,
// which may come, go or stop reading, and its Write never blocks.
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

	mu     sync.Mutex
	visit  *visit // the latest; nil before the first
	visits int
}

// Open opens the line that spec names; see [Parse].
func Open(spec string, o Options) (*Line, error) {
	parsed, err := Parse(spec)
	if err != nil {
		return nil, err
	}
	if o.Port, err = completePort(o.Port); err != nil {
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
	var v *visit
	if first != nil {
		v = l.attach(first) // now, so that a Write straight after Open has a peer
	}
	go func() {
		defer close(done)
		l.run(ctx, v)
	}()
	return l, nil
}

// Configure sets the port, now and whenever it is reopened. It refuses what the
// line cannot do, and then keeps its setting.
func (l *Line) Configure(p wire.Port) (err error) {
	o := l.options
	if o.Port, err = completePort(p); err != nil {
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

// Status tells where the line is and whether it has a peer.
func (l *Line) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	s := Status{Address: l.end.address(), Reconnects: max(l.visits-1, 0)}
	if s.Connected = l.visit != nil && l.visit.out.isOpen(); s.Connected {
		o, inSteps := l.visit.peer.(opener)
		s.Far, s.Opening = l.visit.far, inSteps && o.isOpening()
	}
	return s
}

// InputWaits reports whether bytes have arrived that [Options.Receive] has not
// finished with. While it does, a pause between calls is no silence on the line.
func (l *Line) InputWaits() bool {
	v := l.latest()
	if v == nil || v.readingOver.Load() {
		return false
	}
	tracker, ok := v.peer.(inputTracker)
	return ok && tracker.inputWaits()
}

// Close drops the peer and the queue, and removes a pty's symlink. It waits for
// the reader goroutine, so Receive and Notify must not call it.
func (l *Line) Close() error { return l.close() }

func (l *Line) latest() *visit {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.visit
}

func (l *Line) attach(p peer) *visit {
	v := newVisit(l, p)
	l.mu.Lock()
	l.visit = v
	l.visits++
	l.mu.Unlock()
	l.driveRTS(v)
	return v
}

func (l *Line) run(ctx context.Context, first *visit) {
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

// serve sees one peer through its visit.
func (l *Line) serve(ctx context.Context, v *visit, buf []byte) {
	p, out := v.peer, v.out
	defer context.AfterFunc(ctx, v.close)()
	l.notify(Connected, p.String()+" connected")
	err := v.read(ctx, buf)
	if half, ok := p.(halfCloser); ok && errors.Is(err, io.EOF) {
		out.linger(half.replaced())
		if tcp, ok := p.(*tcpPeer); ok && tcp.wasReset() {
			l.notify(Notice, fmt.Sprintf("the last bytes for %s are lost: it had closed the connection", p))
		}
	}
	v.close()
	if ctx.Err() != nil {
		return
	}
	text := p.String() + " disconnected"
	switch {
	case v.timedOut.Load():
		l.notify(Notice, fmt.Sprintf("closed %s: it has acknowledged nothing for %v, so the network or the other end is down", p, l.options.AckTimeout))
	case errors.Is(err, errReplaced):
		l.notify(Notice, fmt.Sprintf("closed %s: %v", p, err))
	case !errors.Is(err, io.EOF):
		text += ": " + rootCause(err).Error()
	}
	l.notify(Disconnected, text)
}

func (v *visit) read(ctx context.Context, buf []byte) error {
	defer v.readingOver.Store(true)
	for ctx.Err() == nil {
		chunk, err := v.peer.receive(buf)
		v.deliver(chunk)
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
