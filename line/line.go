// Package line connects a program to the other end of a serial line: a serial
// port, a pty or a TCP connection. A line outlives its peers, which may come,
// go or stop reading, and it never blocks a writer.
package line

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/faceplate-hmi/faceplate/wire"
)

const readBufferSize = 4 << 10

// Line is an open line. Its methods are safe for concurrent use.
type Line struct {
	end     endpoint
	options Options
	close   func() error

	mu     sync.Mutex
	out    *outbox // of the latest peer; nil before the first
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
	if o.QueueLimit < 0 {
		return nil, fmt.Errorf("line %s: the queue limit %d is negative", parsed, o.QueueLimit)
	}
	o.QueueLimit = cmp.Or(o.QueueLimit, defaultQueueLimit)

	ctx, cancel := context.WithCancel(context.Background())
	end, first, err := openEndpoint(ctx, parsed, o)
	if err != nil {
		cancel()
		return nil, err
	}
	l := &Line{end: end, options: o}
	done := make(chan struct{})
	l.close = sync.OnceValue(func() error {
		cancel()
		<-done
		return end.close()
	})
	var out *outbox
	if first != nil {
		out = l.attach(first) // now, so that a Write straight after Open has a peer
	}
	go func() {
		defer close(done)
		l.run(ctx, out)
	}()
	return l, nil
}

// Write sends p and never blocks. It takes all of p or, with [ErrNoPeer] or
// [ErrFull], none. What is queued when the peer leaves is dropped.
func (l *Line) Write(p []byte) (int, error) {
	out := l.outbox()
	if out == nil {
		return 0, ErrNoPeer
	}
	return out.write(p)
}

// Drain waits until the operating system has taken every queued byte. It
// returns [ErrNoPeer] if the latest peer left with bytes unsent.
func (l *Line) Drain(ctx context.Context) error {
	out := l.outbox()
	if out == nil {
		return nil
	}
	return out.drain(ctx)
}

// Configure applies a baud rate and format to a serial port, now and whenever
// it is reopened. It has no effect on a pty or TCP.
func (l *Line) Configure(p wire.Port) error {
	p, err := completePort(p)
	if err != nil {
		return err
	}
	return l.end.configure(p)
}

// Status tells where the line is and whether it has a peer.
func (l *Line) Status() Status {
	l.mu.Lock()
	defer l.mu.Unlock()
	return Status{
		Address:    l.end.address(),
		Connected:  l.out != nil && l.out.isOpen(),
		Reconnects: max(l.visits-1, 0),
	}
}

// Close drops the peer and the queue, and removes a pty's symlink. It waits for
// the reader goroutine, so Receive and Notify must not call it.
func (l *Line) Close() error { return l.close() }

func (l *Line) outbox() *outbox {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.out
}

func (l *Line) attach(p peer) *outbox {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.out = newOutbox(p, l.options.QueueLimit)
	l.visits++
	return l.out
}

func (l *Line) run(ctx context.Context, first *outbox) {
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
func (l *Line) serve(ctx context.Context, out *outbox, buf []byte) {
	p := out.peer
	defer context.AfterFunc(ctx, out.close)()
	l.notify(Connected, p.String()+" connected")
	err := l.read(ctx, p, buf)
	if half, ok := p.(halfCloser); ok && errors.Is(err, io.EOF) {
		out.linger(half.replaced())
	}
	out.close()
	if ctx.Err() != nil {
		return
	}
	text := p.String() + " disconnected"
	if errors.Is(err, errReplaced) {
		l.notify(Notice, fmt.Sprintf("closed %s: %v", p, err))
	} else if !errors.Is(err, io.EOF) {
		text += ": " + rootCause(err).Error()
	}
	l.notify(Disconnected, text)
}

func (l *Line) read(ctx context.Context, p peer, buf []byte) error {
	for ctx.Err() == nil {
		chunk, err := p.receive(buf)
		if len(chunk.Data) > 0 && l.options.Receive != nil {
			l.options.Receive(chunk)
		}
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
