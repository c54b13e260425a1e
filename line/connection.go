package line

import (
	"net"
	"sync"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/wire"
)

// Far is what a line can tell of its other end.
type Far struct {
	// Port is how a client has set its side. Its Baud is 0 if that is unknown, and
	// its Format is zero on a line that carries none.
	Port wire.Port
	// NotReady says that CTS is low: the other end has dropped its RTS.
	NotReady bool
	// ObeysXOFF says that the client has asked its port to stop at an XOFF.
	ObeysXOFF bool
}

// A visit is one peer's time on a line. A [greeter] may call control, notice and
// report from any goroutine, but none from encode, and only control from begin
// and configure.
type visit struct {
	line  *Line
	peer  peer
	out   *outbox
	plain bool

	sending sync.Mutex // keeps encoding and queueing in one order
	encoded []byte
	echo    echoFilter
	marks   wire.Unmarker // the reader's alone

	far Far // guarded by line.mu

	acks        *ackWatch   // nil unless the peer is a socket with an [Options.AckTimeout]
	timedOut    atomic.Bool // acks has ended the connection
	readingOver atomic.Bool
}

func newVisit(l *Line, p peer) *visit {
	v := &visit{line: l, peer: p, out: newOutbox(p, l.options.QueueLimit)}
	if g, ok := p.(greeter); ok {
		g.begin(v)
	}
	if plain, ok := p.(plainPeer); ok {
		v.plain = plain.isPlain()
	}
	if s, ok := p.(socketPeer); ok && l.options.AckTimeout > 0 {
		v.acks = newAckWatch(s.socket(), l.options.AckTimeout, func() { v.abort(s.socket()) })
	}
	return v
}

// abort ends a connection so that what it has not delivered never arrives.
func (v *visit) abort(socket *tcpPeer) {
	v.timedOut.Store(true)
	_ = socket.Conn.(*net.TCPConn).SetLinger(0) // it fails only on a socket that is closed
	v.out.close()
}

func (v *visit) close() {
	if v.acks != nil {
		v.acks.handOver()
	}
	v.out.close()
}

// control queues bytes that bypass the encoder, in order with the data.
func (v *visit) control(p []byte) error {
	return v.out.write(p)
}

// notice tells the user.
func (v *visit) notice(text string) { v.line.notify(Notice, text) }

// report updates [Status.Far].
func (v *visit) report(far Far) {
	v.line.mu.Lock()
	changed := v.far != far
	v.far = far
	v.line.mu.Unlock()
	if changed {
		v.line.notify(Changed, "")
	}
}

// write queues all of the chunks or none.
func (v *visit) write(chunks ...wire.Chunk) error {
	v.sending.Lock()
	defer v.sending.Unlock()
	options, port := &v.line.options, v.line.port.Load()
	coder, encodes := v.peer.(encoder)
	stream, expected := v.encoded[:0], 0
	for _, c := range chunks {
		from := len(stream)
		switch {
		case encodes:
			stream = coder.encode(stream, c)
		case v.plain && port.NinthBit && options.Host:
			stream = wire.AppendEscaped(stream, c)
			c.Data = stream[from:]
		default:
			stream = append(stream, c.Data...)
		}
		if options.DropEcho {
			expected += v.echo.expect(c.Data, port)
		}
	}
	v.encoded = stream
	err := v.out.write(stream)
	if err != nil {
		v.echo.forget(expected)
	} else if v.acks != nil {
		v.acks.wrote()
	}
	return err
}

// deliver passes on what the peer has sent.
func (v *visit) deliver(c wire.Chunk) {
	options := &v.line.options
	if options.DropEcho {
		var fault string
		if c.Data, fault = v.echo.drop(c.Data); fault != "" {
			v.notice(fault)
		}
	}
	if options.Receive == nil || len(c.Data) == 0 {
		return
	}
	if !v.plain || options.Host || !v.line.port.Load().NinthBit {
		options.Receive(c)
		return
	}
	for part := range v.marks.All(c.Data) {
		options.Receive(part)
	}
}
