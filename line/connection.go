package line

import (
	"net"
	"sync"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/wire"
)

// PeerSettings is what a line knows about the port at its other end.
type PeerSettings struct {
	// Port is how a client has set its side. Its Baud is 0 if that is unknown, and
	// its Format is zero on a line that carries none.
	Port wire.Port
	// NotReady says that CTS is low: the other end has dropped its RTS.
	NotReady bool
	// ObeysXOFF says that the client has asked its port to stop at an XOFF.
	ObeysXOFF bool
}

// Far is another name for [PeerSettings].
type Far = PeerSettings

// A connection is the state of a line for one peer. An [attacher] may call its
// methods from any goroutine, with two exceptions that would deadlock: encode may
// call none, and attach and configure may call only control and storeSettings.
type connection struct {
	line  *Line
	peer  peer
	out   *sendQueue
	plain bool

	sending sync.Mutex // keeps encoding and queueing in the same order
	encoded []byte
	echo    echoFilter
	marks   wire.Unmarker // used only by the reader goroutine

	peerSettings PeerSettings // guarded by line.mu

	acks       *ackWatch   // nil unless the peer is a socket with an [Options.AckTimeout]
	timedOut   atomic.Bool // acks has ended the connection
	readerDone atomic.Bool
}

func newConnection(l *Line, p peer) *connection {
	conn := &connection{line: l, peer: p, out: newSendQueue(p, l.options.QueueLimit)}
	if a, ok := p.(attacher); ok {
		a.attach(conn)
	}
	if plain, ok := p.(plainPeer); ok {
		conn.plain = plain.isPlain()
	}
	if s, ok := p.(socketPeer); ok && l.options.AckTimeout > 0 {
		conn.acks = newAckWatch(s.socket(), l.options.AckTimeout, func() { conn.abort(s.socket()) })
	}
	return conn
}

// abort resets the connection, so that undelivered bytes cannot arrive later.
func (conn *connection) abort(socket *tcpPeer) {
	conn.timedOut.Store(true)
	_ = socket.Conn.(*net.TCPConn).SetLinger(0) // it fails only on a socket that is closed
	conn.out.close()
}

func (conn *connection) close() {
	if conn.acks != nil {
		conn.acks.leaveToKernel()
	}
	conn.out.close()
}

// control queues bytes that bypass the encoder, in order with the data.
func (conn *connection) control(p []byte) error {
	return conn.out.write(p)
}

// notice sends a [Notice] event.
func (conn *connection) notice(text string) { conn.line.notify(Notice, text) }

// report updates [Status.Far], and sends a [Changed] event if it has changed.
func (conn *connection) report(settings PeerSettings) {
	if conn.storeSettings(settings) {
		conn.line.notify(Changed, "")
	}
}

// storeSettings updates [Status.Far] without an event.
func (conn *connection) storeSettings(settings PeerSettings) (changed bool) {
	conn.line.mu.Lock()
	defer conn.line.mu.Unlock()
	changed, conn.peerSettings = conn.peerSettings != settings, settings
	return changed
}

// write queues all of the chunks or none.
func (conn *connection) write(chunks ...wire.Chunk) error {
	conn.sending.Lock()
	defer conn.sending.Unlock()
	options, port := &conn.line.options, conn.line.port.Load()
	coder, encodes := conn.peer.(encoder)
	stream, expected := conn.encoded[:0], 0
	for _, c := range chunks {
		from := len(stream)
		switch {
		case encodes:
			stream = coder.encode(stream, c)
		case conn.plain && port.NinthBit && options.Host:
			stream = wire.AppendEscaped(stream, c)
			c.Data = stream[from:]
		default:
			stream = append(stream, c.Data...)
		}
		if options.DropEcho {
			expected += conn.echo.expect(c.Data, port)
		}
	}
	conn.encoded = stream
	err := conn.out.write(stream)
	if err != nil {
		conn.echo.forget(expected)
	} else if conn.acks != nil {
		conn.acks.wrote()
	}
	return err
}

// deliver passes the peer's bytes to [Options.Receive], without echoes and with ninth bits decoded.
func (conn *connection) deliver(c wire.Chunk) {
	options := &conn.line.options
	if options.DropEcho {
		var fault string
		c.Data, fault = conn.echo.drop(c.Data)
		if fault != "" {
			conn.notice(fault)
		}
	}
	if options.Receive == nil || len(c.Data) == 0 {
		return
	}
	if !conn.plain || options.Host || !conn.line.port.Load().NinthBit {
		options.Receive(c)
		return
	}
	for part := range conn.marks.All(c.Data) {
		options.Receive(part)
	}
}
