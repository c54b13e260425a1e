package line

import (
	"errors"
	"net"
	"sync"
	"sync/atomic"

	"github.com/faceplate-hmi/faceplate/line/internal/rfc2217"
	"github.com/faceplate-hmi/faceplate/wire"
)

// A remoteProtocol is our end of RFC 2217: an [rfc2217.Client] or an [rfc2217.Server].
type remoteProtocol interface {
	Next(in []byte) (wire.Chunk, int)
	Output() []byte
	Configure(wire.Port)
	SetRTS(ready bool)
	Suspended() bool
}

// A remotePeer is what the two ends of RFC 2217 have in common.
type remotePeer struct {
	peer         // the same as tcp, but as an interface, which hides isPlain
	tcp          *tcpPeer
	unread       []byte // the part of buf that is not decoded yet
	buf          []byte
	failure      error        // the error of the read that filled buf
	peerSettings PeerSettings // as last reported

	suspended atomic.Bool
	overrun   atomic.Bool // a command found the queue full
	resumed   chan struct{}
	closed    chan struct{}
	close     func() error

	// mu is held while commands are queued, which keeps them in order. So
	// encode and the writes, which the queue calls, must not take it.
	mu       sync.Mutex
	protocol remoteProtocol
	conn     *connection
}

func newRemotePeer(tcp *tcpPeer, protocol remoteProtocol) *remotePeer {
	r := &remotePeer{
		peer: tcp, tcp: tcp, protocol: protocol, buf: make([]byte, readBufferSize),
		resumed: make(chan struct{}, 1), closed: make(chan struct{}),
	}
	r.close = sync.OnceValue(func() error {
		close(r.closed)
		return tcp.Close()
	})
	return r
}

func (r *remotePeer) replaced() <-chan struct{} { return r.tcp.replaced() }
func (r *remotePeer) Close() error              { return r.close() }

func (r *remotePeer) attach(conn *connection) { _ = r.change(func() { r.conn = conn }) }

func (r *remotePeer) setRTS(ready bool) { _ = r.change(func() { r.protocol.SetRTS(ready) }) }

func (r *remotePeer) configure(port wire.Port) error {
	return r.change(func() { r.protocol.Configure(port) })
}

func (r *remotePeer) encode(dst []byte, c wire.Chunk) []byte { return rfc2217.Escape(dst, c.Data) }

func (r *remotePeer) tryWrite(p []byte) (int, error) {
	if r.suspended.Load() {
		return 0, nil
	}
	return r.tcp.tryWrite(p)
}

func (r *remotePeer) Write(p []byte) (int, error) {
	for r.suspended.Load() {
		select {
		case <-r.resumed:
		case <-r.closed:
			return 0, net.ErrClosed
		}
	}
	return r.tcp.Write(p)
}

// change runs f with the protocol locked, and sends the commands that result. If the queue
// is full, the two ends no longer agree on the state, so it closes the connection.
func (r *remotePeer) change(f func()) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	f()
	if now := r.protocol.Suspended(); r.suspended.Swap(now) && !now {
		select {
		case r.resumed <- struct{}{}:
		default:
		}
	}
	if r.conn == nil {
		return nil
	}
	out := r.protocol.Output()
	if len(out) > 0 && errors.Is(r.conn.control(out), ErrFull) {
		r.overrun.Store(true)
		_ = r.Close()
		return ErrFull
	}
	return nil
}

// step decodes input up to the next run of data or the next change of the peer's settings,
// so that a change is reported before the data that follows it. It calls current with mu
// held.
func (r *remotePeer) step(current func() PeerSettings) (c wire.Chunk, err error) {
	if len(r.unread) == 0 && r.failure == nil {
		c, r.failure = r.tcp.receive(r.buf)
		r.unread, c = c.Data, wire.Chunk{}
	}
	var now PeerSettings
	_ = r.change(func() {
		for now = current(); len(r.unread) > 0 && len(c.Data) == 0 && now == r.peerSettings; now = current() {
			var n int
			c, n = r.protocol.Next(r.unread)
			r.unread = r.unread[n:]
		}
	})
	if now != r.peerSettings {
		r.peerSettings = now
		r.conn.report(now)
	}
	switch {
	case len(r.unread) > 0:
		return c, nil
	case r.overrun.Load():
		return c, ErrFull
	}
	return c, r.failure
}
